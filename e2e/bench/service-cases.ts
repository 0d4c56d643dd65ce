// One procedure on each transport, beside the same procedure written for a peer.
import { join } from 'node:path'
import type { MeshSetup, TestMesh } from '../support/mesh.ts'
import type { Case, Side } from './compare.ts'
import type { Exchange } from './load.ts'

export const sideFile = (name: string) => join(import.meta.dirname, 'sides', `${name}.ts`)

const worker = (name: string, procedures = 1) => ({
  main: sideFile(name),
  define: { PROCEDURES: String(procedures) },
})
const callerOf = (service: string) => ({
  main: sideFile('caller'),
  services: [{ binding: 'NOTES', service }],
})

export const serviceWorkers: MeshSetup['workers'] = {
  ...Object.fromEntries(
    'capmesh handwritten orpc trpc capnweb mcp entrypoint flat'
      .split(' ')
      .map((name) => [name, worker(name)]),
  ),
  capmesh100: worker('capmesh', 100),
  capmesh1000: worker('capmesh', 1000),
  mcp100: worker('mcp', 100),
  'calls-entrypoint': callerOf('entrypoint'),
  'calls-flat': callerOf('flat'),
}

const NOTE = { text: 'Call Ines about the kiln', tags: ['crm', 'today'], pinned: false }

const rest = (name = 'add'): Exchange => ({
  path: `/api/notes/${name}`,
  body: JSON.stringify(NOTE),
})
const trpc: Exchange = { path: '/trpc/notes.add', body: JSON.stringify({ json: NOTE }) }

/** A batch that adds a note for each text, and awaits them all. */
function capnweb(...texts: unknown[]): Exchange {
  const messages = [
    ...texts.map((text) => [
      'push',
      ['pipeline', 0, ['notes', 'add'], [{ ...NOTE, text, tags: [NOTE.tags] }]],
    ]),
    ...texts.map((_, at) => ['pull', at + 1]),
  ]
  return { path: '/rpc', body: messages.map((message) => JSON.stringify(message)).join('\n') }
}

const BATCHES = {
  '1 call': capnweb(NOTE.text),
  '10 calls': capnweb(...Array(10).fill(NOTE.text)),
  '2 pipelined': capnweb(NOTE.text, ['pipeline', 1, ['text']]),
}

function mcp(revision: string): Exchange {
  const _meta = {
    'io.modelcontextprotocol/protocolVersion': revision,
    'io.modelcontextprotocol/clientInfo': { name: 'bench', version: '1' },
    'io.modelcontextprotocol/clientCapabilities': {},
  }
  const isNew = revision >= '2026'
  const params = { name: 'notes_add', arguments: NOTE, ...(isNew && { _meta }) }
  return {
    path: '/mcp',
    headers: {
      accept: 'application/json, text/event-stream',
      'mcp-protocol-version': revision,
      ...(isNew && { 'mcp-method': 'tools/call', 'mcp-name': params.name }),
    },
    body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params }),
  }
}

export function serviceCases(mesh: TestMesh): Case[] {
  const side = (worker: string, request: Exchange): Side => ({
    worker,
    url: mesh.urlOf(worker),
    requests: [request],
    expected: `"id":"n1","text":"${NOTE.text}"`,
  })
  const pair = (name: string, target: number, ours: Side, baseline: Side): Case => ({
    name,
    target,
    sides: async () => [ours, baseline],
  })
  const ourRest = side('capmesh', rest())
  return [
    pair('REST / hand-written fetch', 0.9, ourRest, side('handwritten', rest())),
    pair('REST / oRPC', 1.2, ourRest, side('orpc', rest())),
    pair('REST / tRPC', 1.8, ourRest, side('trpc', trpc)),
    pair('/trpc / tRPC', 0.95, side('capmesh', trpc), side('trpc', trpc)),
    ...Object.entries(BATCHES).map(([name, batch]) =>
      pair(`/rpc, ${name} / bare Cap'n Web`, 0.9, side('capmesh', batch), side('capnweb', batch)),
    ),
    ...['2026-07-28', '2025-11-25'].flatMap((revision) => {
      const call = mcp(revision)
      return [
        pair(`MCP ${revision}, 1 tool / McpServer`, 1, side('capmesh', call), side('mcp', call)),
        pair(
          `MCP ${revision}, 100 tools / McpServer`,
          3,
          side('capmesh100', call),
          side('mcp100', call),
        ),
      ]
    }),
    pair(
      'Binding / bare WorkerEntrypoint',
      0.9,
      { ...side('calls-flat', rest()), worker: 'flat' },
      side('calls-entrypoint', rest()),
    ),
    pair(
      'Last of 1,000 procedures / first',
      0.95,
      side('capmesh1000', rest('last')),
      side('capmesh1000', rest()),
    ),
  ]
}
