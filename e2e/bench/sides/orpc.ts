import { OpenAPIHandler } from '@orpc/openapi/fetch'
import { os } from '@orpc/server'
import { addNote, NewNote } from './note.ts'

const add = os.input(NewNote).handler(({ input }) => addNote(input))
const handler = new OpenAPIHandler({ notes: { add } })

export default {
  fetch: async (request) => (await handler.handle(request, { prefix: '/api' })).response,
}
