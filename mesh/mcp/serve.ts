import {
  type CallToolResult,
  createMcpHandler,
  type Tool as ListedTool,
  ProtocolError,
  ProtocolErrorCode,
  Server,
} from '@modelcontextprotocol/server'
import { errorBody, MeshError } from '../../contracts/error.ts'
import { JSON_WIRE } from '../../contracts/values.ts'
import { shapeError } from '../failure.ts'
import type { Tool } from '../host.ts'
import type { Session } from '../session.ts'
import { withGreeting } from './greeting.ts'
import { toolsOf } from './tools.ts'

// This file loads lazily, so esbuild makes Zod's modules lazy along with it. Unless Zod's entry
// is among them, esbuild then leaves out the call that starts them for a Worker's own schemas.
export { ZodType } from 'zod'

const indexes = new WeakMap<readonly Tool[], Map<string, Tool>>()

function findTool(tools: readonly Tool[], name: string): Tool {
  const index = indexes.get(tools) ?? new Map(tools.map((tool) => [tool.name, tool]))
  indexes.set(tools, index)
  const tool = index.get(name)
  if (tool) return tool
  const error = new MeshError('not_found', `There is no tool "${name.slice(0, 200)}".`)
  throw new ProtocolError(ProtocolErrorCode.InvalidParams, error.message, errorBody(error))
}

function listed(tool: Tool): ListedTool {
  const { name, description, inputSchema, outputSchema, readOnly, idempotent } = tool
  const annotations = { readOnlyHint: readOnly, ...(idempotent && { idempotentHint: true }) }
  return {
    name,
    description,
    inputSchema,
    annotations,
    ...(outputSchema && { outputSchema }),
  } as ListedTool
}

function resultOf(value: unknown): CallToolResult {
  return { content: [{ type: 'text', text: JSON.stringify(value) }], structuredContent: value }
}

/** The low-level server costs the same per request however many tools there are. */
function serverFor(session: Session): Server {
  const { name, options, host } = session.server
  const tools = (): readonly Tool[] => host.tools?.(session) ?? toolsOf(session.catalog)
  const server = new Server(
    { name, version: options.version ?? '0.0.0' },
    { capabilities: { tools: {} }, instructions: options.description },
  )
  server.setRequestHandler('tools/list', () => ({ tools: tools().map(listed) }))
  server.setRequestHandler('tools/call', async ({ params }) => {
    const tool = findTool(tools(), params.name)
    try {
      const value = (await tool.call(params.arguments ?? {}, session)) ?? null
      return server.projectCallToolResult(resultOf(value), tool.outputSchema)
    } catch (thrown) {
      const { content, structuredContent } = resultOf(
        errorBody(shapeError(thrown, session, JSON_WIRE)),
      )
      // Older clients check structured content against the output schema even on an error.
      return { isError: true, content, ...(!tool.outputSchema && { structuredContent }) }
    }
  })
  return server
}

const handler = createMcpHandler(({ authInfo }) => serverFor(authInfo?.extra?.session as Session))

export async function serve(
  session: Session,
  request: Request,
  message: unknown,
): Promise<Response> {
  const authInfo = { token: '', clientId: session.caller?.id ?? '', scopes: [], extra: { session } }
  const response = await handler.fetch(request, { authInfo, parsedBody: message })
  // An older revision's reply is a stream that opens before its tool has run. A host counts a
  // request as in flight until its response begins, so there the reply waits for the tool.
  const isCall = [message].flat().some((it) => Object(it).method === 'tools/call')
  if (isCall && session.server.host.admit && response.body) {
    return new Response(await response.arrayBuffer(), response)
  }
  return session.server.host.greeting ? withGreeting(response, message, session) : response
}
