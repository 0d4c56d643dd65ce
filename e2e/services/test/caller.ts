import { join } from 'node:path'
import superjson from 'superjson'
import type { MeshClient } from '../../support/index.ts'

/** A Worker bound to each of these, by binding name and `worker` or `worker#Entrypoint`. */
export function callerOf(bindings: Record<string, string>) {
  return {
    main: join(import.meta.dirname, 'caller-worker.ts'),
    services: Object.entries(bindings).map(([binding, target]) => {
      const [service, entrypoint] = target.split('#')
      return { binding, service, entrypoint }
    }),
  }
}

/** `env[binding]` of the mesh's `caller` Worker. With `take`, each call reads so much of a stream. */
export function bindingOf(mesh: () => MeshClient, binding: string, take?: number, path = '') {
  return new Proxy(() => {}, {
    get: (_, name: string) =>
      name === 'then' ? undefined : bindingOf(mesh, binding, take, path ? `${path}.${name}` : name),
    async apply(_, __, args) {
      const body = superjson.stringify({ binding, path, args, take })
      const response = await fetch(mesh().urlOf('caller'), { method: 'POST', body })
      const { value, error } = superjson.parse<{ value?: unknown; error?: Error }>(
        await response.text(),
      )
      if (error) throw Object.assign(new Error(error.message), error)
      return value
    },
  })
}
