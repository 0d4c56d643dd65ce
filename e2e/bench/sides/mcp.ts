import { createMcpHandler, McpServer } from '@modelcontextprotocol/server'
import { addNote, NewNote, namesOf } from './note.ts'

const names = namesOf(PROCEDURES)

function call(input) {
  const note = addNote(input)
  return { content: [{ type: 'text', text: JSON.stringify(note) }], structuredContent: note }
}

const handler = createMcpHandler(() => {
  const server = new McpServer({ name: 'notes', version: '1.0.0' })
  for (const name of names) server.registerTool(`notes_${name}`, { inputSchema: NewNote }, call)
  return server
})

export default { fetch: (request) => handler.fetch(request) }
