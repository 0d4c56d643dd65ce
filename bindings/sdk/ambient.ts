import { Headlessly, type TenantClient } from './client.ts'

/** Stands for what `find` returns, which is not asked for until first use. */
function deferred<T extends object>(find: () => T): T {
  return new Proxy({} as T, {
    // Loaders and `await` probe for these, and must not trip over a missing tenant.
    get: (_, name) =>
      typeof name === 'symbol' || name === 'then' ? undefined : Reflect.get(find(), name),
    has: (_, name) => name in find(),
  })
}

let client: TenantClient | undefined

/** The client that the `HEADLESSLY_*` environment variables describe, made on first use. */
export const $: TenantClient = deferred(() => {
  client ??= Headlessly()
  return client
})

/** The types of one group, on `$`. */
export function groupOf<Name extends keyof TenantClient>(
  group: Record<Name, unknown>,
): Pick<TenantClient, Name> {
  const names = Object.keys(group) as Name[]
  return Object.fromEntries(names.map((name) => [name, deferred(() => $[name])])) as Pick<
    TenantClient,
    Name
  >
}
