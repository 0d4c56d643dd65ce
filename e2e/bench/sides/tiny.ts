import { contract, implement, mutation } from '../../../contracts/index.ts'
import { RPC, rest } from '../../../mesh/tiny.ts'
import { addNote, NewNote } from './note.ts'

const notes = contract({ notes: { add: mutation({ input: NewNote }) } })

export default RPC(implement(notes, { notes: { add: addNote } }), {
  transports: [rest],
  public: true,
})
