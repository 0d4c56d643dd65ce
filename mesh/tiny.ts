import type { CoreOptions } from './options.ts'
import { Server, type Transport } from './server.ts'
import type { Target } from './targets/index.ts'
import { type Entrypoint, entrypointOf } from './workers-rpc/entrypoint.ts'

export { capnweb } from './capnweb/index.ts'
export { health } from './health.ts'
export { hypermedia } from './hypermedia/index.ts'
export { jsonrpc } from './jsonrpc/index.ts'
export { mcp } from './mcp/index.ts'
export { openapi } from './openapi/index.ts'
export { rest } from './rest/index.ts'
export { trpc } from './trpc/index.ts'

export interface TinyOptions<Env> extends CoreOptions<Env> {
  /** The network transports. Workers RPC is always served. */
  transports?: readonly Transport[]
}

/**
 * `RPC` with only the transports passed to it, and without `ctx.services` or telemetry.
 *
 * @example
 * export default RPC(implement(notes, handlers), { transports: [rest], public: true })
 */
export function RPC<Env = Cloudflare.Env>(
  target: Target<Env>,
  options: TinyOptions<Env> = {},
): Entrypoint<Env> {
  return entrypointOf(new Server(target, options, { transports: options.transports ?? [] }))
}
