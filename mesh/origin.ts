import type { Session } from './session.ts'

/** Whether a page at `origin` is this service's own or a listed one, so that its cookies count. */
export function isTrustedOrigin(
  origin: string,
  request: Request,
  listed: readonly string[],
): boolean {
  return (origin !== '*' && listed.includes(origin)) || origin === new URL(request.url).origin
}

/** Adds the CORS headers that a page at `origin` is due, and drops cookies that it may not use. */
export function admitOrigin(session: Session, request: Request, origin: string): Request {
  const { origins = [] } = session.server.options
  const isTrusted = isTrustedOrigin(origin, request, origins)
  const { headers } = session
  headers.set('vary', 'origin')
  if (isTrusted || origins.includes('*')) {
    headers.set('access-control-allow-origin', isTrusted ? origin : '*')
    headers.set('access-control-expose-headers', isTrusted ? EXPOSED : '*')
    if (isTrusted) headers.set('access-control-allow-credentials', 'true')
  }
  return isTrusted ? request : withoutCookies(request)
}

export function withoutCookies(request: Request): Request {
  if (!request.headers.has('cookie')) return request
  const stripped = new Request(request)
  stripped.headers.delete('cookie')
  return stripped
}

export const EXPOSED =
  'retry-after, location, etag, www-authenticate, x-ratelimit-limit, x-ratelimit-remaining, x-ratelimit-reset'

export function preflight(request: Request): Response {
  const headers = {
    'access-control-allow-methods': 'GET, POST, PUT, PATCH, DELETE',
    'access-control-allow-headers': request.headers.get('access-control-request-headers') ?? '',
    'access-control-max-age': '7200',
  }
  return new Response(null, { status: 204, headers })
}
