import type { JsonSchema } from '../../contracts/json-schema.ts'
import { matcher } from '../../contracts/pattern.ts'
import { isPlainObject, kindOf } from '../../contracts/values.ts'
import type { Endpoint } from '../catalog.ts'
import type { CoreOptions } from '../options.ts'
import { checkSdkArguments, isHttpClient, isPlumbing } from './sdk-guard.ts'

type Method = (...args: unknown[]) => unknown

const QUERY_NAME = /^(get|list|find|search|retrieve|decode|verify)(?![a-z])/
const MAX_GROUP_DEPTH = 8

/** Own and inherited members, without those that are private or that every object has. */
function membersOf(owner: object): [string, unknown][] {
  const names = new Set<string>()
  for (let from = owner; from && from !== Object.prototype; from = Object.getPrototypeOf(from)) {
    for (const name of Object.getOwnPropertyNames(from)) names.add(name)
  }
  return [...names].flatMap((name): [string, unknown][] => {
    if (!/^[A-Za-z][\w$-]*$/.test(name) || name in Object.prototype) return []
    if (['call', 'apply', 'bind', 'then', 'env', 'ctx'].includes(name)) return []
    try {
      return [[name, (owner as Record<string, unknown>)[name]]]
    } catch {
      return []
    }
  })
}

/** The leading parameters that have plain names. Bundlers add digits to names that clash. */
function parameterNames(method: Method): string[] {
  const source = String(method).replace(/\/\*.*?\*\/|\/\/.*/g, '')
  const [, single, list = ''] = /^(?:async\s+)?(\w+)\s*=>|^[^(]*\(([^()[{]*)/.exec(source) ?? []
  const names = (single ?? list).split(',').map((part) => /^\s*(\w+)\s*(=|$)/.exec(part)?.[1])
  const end = names.indexOf(undefined)
  return (end < 0 ? names : names.slice(0, end)) as string[]
}

/** Fields named like the parameters fill them; any other object is the first argument. */
function argumentsByName(given: unknown, names: string[]): unknown[] {
  if (!isPlainObject(given)) return given === undefined ? [] : [given]
  const keys = Object.keys(given)
  if (keys.length === 1 && Array.isArray(given.args)) return given.args
  const args: unknown[] = []
  for (const key of keys) {
    const at = names.includes(key)
      ? names.indexOf(key)
      : names.findIndex((name) => name.replace(/\d+$/, '') === key)
    if (at < 0) return [given]
    args[at] = given[key]
  }
  return [...args]
}

/**
 * The methods of an object and of the objects it holds. Each object is visited once, by its
 * shortest path, so that a reference back to an SDK's root is no second way in.
 */
export function objectEndpoints(
  target: object,
  { expose = [], queries = [] }: CoreOptions<unknown>,
  env: unknown,
): Endpoint[] {
  const isListedQuery = matcher(queries)
  const seen = new Set<unknown>([target, env, ...Object.values(env ?? {})])
  const endpoints: Endpoint[] = []
  const groups = [{ owner: target, prefix: '', depth: 0, inSdk: isHttpClient(target) }]
  for (const { owner, prefix, depth, inSdk } of groups) {
    for (const [name, member] of membersOf(owner)) {
      const path = prefix + name
      if (typeof member === 'function') {
        if (/^class\b/.test(String(member))) continue
        if (isPlumbing(owner, name) && !expose.includes(path)) continue
        const isQuery = QUERY_NAME.test(name) || isListedQuery(path)
        endpoints.push(methodEndpoint(path, owner, member as Method, isQuery, inSdk))
      } else if (/^(Object|Module)$/.test(kindOf(member)) && !seen.has(member)) {
        seen.add(member)
        if (depth >= MAX_GROUP_DEPTH) continue
        const group = member as object
        const next = { owner: group, prefix: `${path}.`, depth: depth + 1 }
        groups.push({ ...next, inSdk: inSdk || isHttpClient(group) })
      }
    }
  }
  return endpoints
}

function methodEndpoint(
  path: string,
  owner: object,
  method: Method,
  isQuery: boolean,
  inSdk: boolean,
): Endpoint {
  let names: string[] | undefined
  const isStream = kindOf(method) === 'AsyncGeneratorFunction'
  return {
    path,
    kind: isStream ? 'stream' : isQuery ? 'query' : 'mutation',
    definition: {},
    get inputSchema(): JsonSchema {
      const args = { type: 'array', items: {}, description: 'All the arguments, in order.' }
      const named = parameterNames(method).map((name) => [name, {}])
      return { type: 'object', properties: { ...Object.fromEntries(named), args } }
    },
    outputSchema: undefined,
    read(given, isList) {
      if (!isList) names ??= parameterNames(method)
      const args = isList ? (given as unknown[]) : argumentsByName(given, names ?? [])
      if (inSdk) checkSdkArguments(args)
      return args
    },
    run: (args) => method.apply(owner, args as unknown[]),
  }
}
