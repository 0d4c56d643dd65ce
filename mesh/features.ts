import { capnweb } from './capnweb/index.ts'
import { health } from './health.ts'
import { hypermedia } from './hypermedia/index.ts'
import { jsonrpc } from './jsonrpc/index.ts'
import { mcp } from './mcp/index.ts'
import { openapi } from './openapi/index.ts'
import { rest } from './rest/index.ts'
import type { Features } from './server.ts'
import { servicesOf } from './services.ts'
import { describe } from './telemetry/describe.ts'
import { observe } from './telemetry/observe.ts'
import { trpc } from './trpc/index.ts'

export const ALL_FEATURES: Features = {
  transports: [capnweb, trpc, mcp, jsonrpc, openapi, health, hypermedia, rest],
  services: servicesOf,
  observe,
  describe,
}
