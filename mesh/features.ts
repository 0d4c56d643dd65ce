import type { MeshError } from '../contracts/error.ts'
import { readParsable } from './body.ts'
import { capnweb } from './capnweb/index.ts'
import type { Catalog } from './catalog.ts'
import type { CallContext } from './context.ts'
import { ALL_EXTRAS, type Extra } from './extras.ts'
import { health } from './health.ts'
import { discardBody } from './http.ts'
import { hypermedia } from './hypermedia/index.ts'
import { jsonrpc } from './jsonrpc/index.ts'
import { mcp } from './mcp/index.ts'
import { openapi } from './openapi/index.ts'
import { rest } from './rest/index.ts'
import type { Transport } from './server.ts'
import { servicesOf } from './services.ts'
import type { Session } from './session.ts'
import { describe } from './telemetry/describe.ts'
import { observe } from './telemetry/observe.ts'
import { trpc } from './trpc/index.ts'

/** The parts that a server reaches only through here, so that the tiny entries can leave them out. */
export interface Features extends Extra {
  transports: readonly Transport[]
  services?(ctx: CallContext): object
  /** Called as a call starts; what it returns is called as it ends. */
  observe?(session: Session, path: string, ctx: CallContext): (error?: MeshError) => void
  readBody?: typeof readParsable
  discardBody?: typeof discardBody
  $describe?: typeof describe
  /** Throws if a target needs a part that is not here. */
  check?(catalog: Catalog): void
}

export const ALL_FEATURES: Features = {
  ...ALL_EXTRAS,
  transports: [capnweb, trpc, mcp, jsonrpc, openapi, health, hypermedia, rest],
  services: servicesOf,
  observe,
  readBody: readParsable,
  discardBody,
  $describe: describe,
}
