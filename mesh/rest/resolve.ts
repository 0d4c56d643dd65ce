import { MeshError } from '../../contracts/error.ts'
import type { Endpoint } from '../catalog.ts'
import type { Given } from '../dispatcher.ts'
import { methodNotAllowed } from '../http.ts'
import type { Session } from '../session.ts'
import { namedInput, routeInput } from './input.ts'
import { matchRoute, namedPaths, routeTree, segmentsOf } from './routes.ts'

export interface Resolved {
  endpoint: Endpoint
  status: number
  /** The call's input, given the request's JSON body. */
  given(body: unknown): Given
}

function byName(endpoint: Endpoint, method: string, query: string): Resolved {
  if (method !== 'POST' && (method !== 'GET' || endpoint.kind === 'mutation')) {
    const allow = endpoint.kind === 'mutation' ? ['POST'] : ['GET', 'POST']
    throw methodNotAllowed(`"${endpoint.path}" is a ${endpoint.kind}.`, allow)
  }
  return { endpoint, status: 200, given: (body) => namedInput(endpoint, query, body) }
}

/** `GET /users` is `users.list()`, and `GET /users/7` is `users.get('7')`. */
function asResource({ catalog }: Session, segments: string[], query: string): Resolved | undefined {
  const list = catalog.endpoints.get([...segments, 'list'].join('.'))
  if (list) return byName(list, 'GET', query)
  const endpoint = catalog.endpoints.get([...segments.slice(0, -1), 'get'].join('.'))
  if (endpoint?.kind !== 'query') return undefined
  const id = segments.slice(-1)
  const [name = 'input'] = Object.keys(endpoint.inputSchema?.properties ?? {})
  const route = { endpoint, names: [name], options: { route: 'GET /' } as const }
  const given = (): Given =>
    catalog.source === 'object' ? { args: id } : routeInput(route, id, query, undefined)
  return { endpoint, status: 200, given }
}

/** The procedure that a method and a path stand for, or nothing if no route has that path. */
export function resolve(
  session: Session,
  method: string,
  path: string,
  query: string,
): Resolved | undefined {
  const { catalog, server } = session
  const { api, bare } = namedPaths(catalog)
  const named = api.get(path)
  if (named) return byName(named, method, query)
  const segments = segmentsOf(path)
  const values: string[] = []
  const allow: string[] = []
  const route = matchRoute(routeTree(catalog), method, segments, values, allow)
  const unprefixed = server.host.apiPrefixOnly ? undefined : bare.get(path)
  // `/notes/list` names a procedure before it fills `/notes/:id`.
  if (route && !(unprefixed && values.length > 0)) {
    const { endpoint, options } = route
    const given = (body: unknown): Given => routeInput(route, values, query, body)
    return { endpoint, status: options.status ?? 200, given }
  }
  if (unprefixed) return byName(unprefixed, method, query)
  if (allow.length > 0) throw methodNotAllowed(`This path has no ${method}.`, [...new Set(allow)])
  return server.host.resourcePaths && method === 'GET'
    ? asResource(session, segments, query)
    : undefined
}

export function unknownRoute(session: Session, request: Request): MeshError {
  const { path, server } = session
  const procedure = path.startsWith('/api/') && segmentsOf(path).slice(1).join('.')
  return (
    (procedure
      ? server.host.unknownProcedure?.(procedure, session)
      : server.host.unknownRoute?.(session, request)) ??
    new MeshError('not_found', `There is no procedure or route at ${path.slice(0, 200)}.`)
  )
}
