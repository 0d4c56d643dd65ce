import { addNote, NewNote } from './note.ts'

export default {
  async fetch(request) {
    if (request.method !== 'POST' || new URL(request.url).pathname !== '/api/notes/add') {
      return new Response(null, { status: 404 })
    }
    const { data, error } = NewNote.safeParse(await request.json())
    return error ? Response.json(error.issues, { status: 422 }) : Response.json(addNote(data))
  },
}
