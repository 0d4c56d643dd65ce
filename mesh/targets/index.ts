import type { Implementation } from '../../contracts/implement.ts'
import { matcher } from '../../contracts/pattern.ts'
import type { Catalog, Endpoint } from '../catalog.ts'
import type { CoreOptions } from '../options.ts'
import { contractEndpoints } from './contract.ts'
import { objectEndpoints } from './object.ts'
import { isRouter, routerEndpoints } from './router.ts'

/** An implemented contract, a tRPC router, anything with methods, or a function that makes one. */
export type Target<Env> = ((env: Env) => object | Promise<object>) | object

export function isImplementation(target: object): target is Implementation {
  return '~handlers' in target
}

export function catalogOf(
  target: object,
  options: CoreOptions<unknown>,
  env: unknown,
): Catalog | Promise<Catalog> {
  const isExposed = options.expose ? matcher(options.expose) : () => true
  const make = (source: Catalog['source'], all: Endpoint[]): Catalog => ({
    source,
    target,
    endpoints: new Map(all.filter(({ path }) => isExposed(path)).map((one) => [one.path, one])),
  })
  if (isImplementation(target)) return make('contract', contractEndpoints(target))
  if (isRouter(target)) return routerEndpoints(target, options).then((all) => make('router', all))
  return make('object', objectEndpoints(target, options, env))
}
