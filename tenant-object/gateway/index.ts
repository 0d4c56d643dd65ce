import { MeshError } from '../../contracts/error.ts'
import { DEMO } from '../../contracts/tenant/name.ts'
import { errorResponse, json } from '../../mesh/http.ts'
import type { TelemetryEnv } from '../../mesh/telemetry/span.ts'
import { bearerOf, homeOf } from '../access/token.ts'
import { LENS_HEADER, splitUrl, subdomainOf, tenantIn } from '../address.ts'
import { unreachable } from '../internal.ts'
import { mintKey, reachService } from './operator.ts'
import { isTraced, traced } from './tracing.ts'

export interface GatewayEnv extends TelemetryEnv {
  TENANT: DurableObjectNamespace
  /** The domain whose subdomains are lenses. The default is `localhost`. */
  BASE_DOMAIN?: string
  OPERATOR_TOKEN?: string
}

type Route = (request: Request, env: GatewayEnv, path: string) => Response | Promise<Response>

/** Hands a request to a tenant's object. Without a lens in its host, it is not even copied. */
export function forward(request: Request, env: GatewayEnv, tenant: string): Promise<Response> {
  const lens = subdomainOf(splitUrl(request.url)[0], env.BASE_DOMAIN || 'localhost')
  const onward = lens ? new Request(request) : request
  if (lens) onward.headers.set(LENS_HEADER, lens)
  return env.TENANT.getByName(tenant).fetch(onward)
}

function index(request: Request): Response {
  const [origin] = splitUrl(request.url)
  const links = { demo: `${origin}/~${DEMO}`, mcp: `${origin}/mcp`, health: `${origin}/health` }
  return json({ api: { name: 'capmesh' }, tenants: `${origin}/~{tenant}`, links })
}

const directory: Route = async (request, env, path) =>
  (await import('./directory.ts')).serveDirectory(request, env, path)

/** The routes outside any tenant. One that ends in `/*` takes everything under it. */
const ROUTES = new Map<string, Route>([
  ['/', index],
  ['/health', () => json({ status: 'ok' })],
  ['/mcp', (request, env) => forward(request, env, homeOf(bearerOf(request) ?? '') ?? DEMO)],
  ['/operator/keys', mintKey],
  ['/operator/*', directory],
  ['/services', directory],
  ['/services/*', reachService],
])

function serve(request: Request, env: GatewayEnv): Response | Promise<Response> {
  const [, path] = splitUrl(request.url)
  const named = tenantIn(path)
  if (named) return forward(request, env, named.tenant)
  const route = ROUTES.get(path) ?? ROUTES.get(`/${path.split('/')[1]}/*`)
  if (route) return route(request, env, path)
  throw new MeshError('not_found', "Nothing is here. A tenant's routes start with /~{tenant}.")
}

async function answer(request: Request, env: GatewayEnv): Promise<Response> {
  try {
    return await serve(request, env)
  } catch (error) {
    const response = errorResponse(unreachable(error))
    response.headers.set('access-control-allow-origin', '*')
    return response
  }
}

/**
 * The mesh's one public Worker. It holds no state: the host picks a lens, the path a tenant, and
 * that tenant's object does the rest.
 *
 * @example
 * export default Gateway()
 */
export function Gateway(): {
  fetch(request: Request, env: GatewayEnv, ctx: ExecutionContext): Promise<Response>
} {
  return {
    fetch: (request, env, ctx) =>
      isTraced(request, env)
        ? traced(request, env, ctx, (onward) => answer(onward, env))
        : answer(request, env),
  }
}
