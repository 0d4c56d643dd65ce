// What Workers RPC and Cap'n Web share: both reach a procedure by walking properties.

/** A function that has every property, each another like it, and knows its own dotted path. */
export function pathNode(call: (path: string, args: unknown[]) => unknown, path: string): object {
  const child = (name: string | symbol): object | undefined =>
    typeof name === 'symbol' || name === 'then' || name === 'dup'
      ? undefined
      : pathNode(call, path ? `${path}.${name}` : name)
  return new Proxy((...args: unknown[]) => call(path, args), {
    get: (_, name) => child(name),
    // Both protocols follow only a function's own properties.
    getOwnPropertyDescriptor: () => ANY_PROPERTY,
  })
}

const ANY_PROPERTY = { configurable: true }
