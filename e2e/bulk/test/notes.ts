import * as z from 'zod'
import {
  contract,
  implement,
  MeshError,
  mutation,
  query,
  stream,
} from '../../../contracts/index.ts'
import { RPC } from '../../../mesh/index.ts'

export const notes = contract({
  add: mutation({
    description: 'Keep a note.',
    input: z.object({ text: z.string(), due: z.date().optional() }),
    output: z.object({ text: z.string(), year: z.number().optional(), tenant: z.string() }),
  }),
  get: query({ params: { id: z.string() }, output: z.string() }),
  count: stream({ params: { to: z.number() }, output: z.number() }),
  secret: query({ output: z.string() }),
})

export default RPC(
  implement(notes, {
    add: ({ text, due }, { tenant }) => ({ text, year: due?.getUTCFullYear(), tenant }),
    get({ id }) {
      throw new MeshError('not_found', `No note "${id}".`)
    },
    async *count({ to }) {
      for (let n = 1; n <= to; n++) yield n
    },
    secret: () => 'not exposed',
  }),
  { name: 'notes' },
)
