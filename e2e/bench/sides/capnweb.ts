import { newWorkersRpcResponse, RpcTarget } from 'capnweb'
import { addNote, NewNote } from './note.ts'

const notes = { add: (note) => addNote(NewNote.parse(note)) }

class Api extends RpcTarget {
  get notes() {
    return notes
  }
}

export default { fetch: (request) => newWorkersRpcResponse(request, new Api()) }
