// The bare entrypoint's method, at the same depth.
import { contract, implement, mutation } from '../../../contracts/index.ts'
import { RPC } from '../../../mesh/index.ts'
import { addNote, NewNote } from './note.ts'

export default RPC(implement(contract({ add: mutation({ input: NewNote }) }), { add: addNote }))
