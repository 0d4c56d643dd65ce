import { initTRPC } from '@trpc/server'
import { fetchRequestHandler } from '@trpc/server/adapters/fetch'
import superjson from 'superjson'
import { addNote, NewNote } from './note.ts'

const t = initTRPC.create({ transformer: superjson })
const add = t.procedure.input(NewNote).mutation(({ input }) => addNote(input))
const router = t.router({ notes: { add } })

export default { fetch: (req) => fetchRequestHandler({ endpoint: '/trpc', req, router }) }
