import { type Context, implement, MeshError } from 'capmesh/contract'
import { RPC } from 'capmesh/rpc'
import { notes } from './contract.ts'

// One service serves every tenant, so each key starts with the tenant that the call came from.
const keyOf = (id: string, { tenant = '' }: Context) => `${tenant}/${id}`

export default RPC(
  implement(notes, {
    notes: {
      async add({ text }, ctx) {
        const id = crypto.randomUUID()
        await ctx.env.NOTE_STORE.put(keyOf(id, ctx), text)
        return { id, text }
      },
      async get({ id }, ctx) {
        const text = await ctx.env.NOTE_STORE.get(keyOf(id, ctx))
        if (text === null) throw new MeshError('not_found', `No note has the id "${id}".`, { id })
        return { id, text }
      },
    },
  }),
  { name: 'notes' },
)
