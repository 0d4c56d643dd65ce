import { contract, implement, mutation } from '../../../contracts/index.ts'
import { RPC } from '../../../mesh/index.ts'
import { addNote, NewNote, namesOf } from './note.ts'

const each = (make) => Object.fromEntries(namesOf(PROCEDURES).map((name) => [name, make()]))
const notes = contract({ notes: each(() => mutation({ input: NewNote })) })

export default RPC(implement(notes, { notes: each(() => addNote) }), { public: true })
