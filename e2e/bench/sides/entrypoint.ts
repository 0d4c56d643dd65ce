import { WorkerEntrypoint } from 'cloudflare:workers'
import { addNote, NewNote } from './note.ts'

export default class extends WorkerEntrypoint {
  add(note) {
    return addNote(NewNote.parse(note))
  }
}
