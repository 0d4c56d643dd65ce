// A tRPC router as a user would already have it.
import { initTRPC, TRPCError, tracked } from '@trpc/server'
import superjson from 'superjson'
import * as z from 'zod'
import { SECRET } from './sample.ts'

const t = initTRPC.context().create({
  transformer: superjson,
  errorFormatter: ({ shape }) => ({ ...shape, data: { ...shape.data, formatted: true } }),
})

const signedIn = t.procedure.use(({ ctx, next }) => {
  if (!ctx.user) throw new TRPCError({ code: 'UNAUTHORIZED', message: 'Sign in.' })
  return next({ ctx: { greeting: `Hello, ${ctx.user}` } })
})

export const router = t.router({
  days: t.router({
    after: t.procedure
      .input(z.object({ from: z.date(), days: z.int() }))
      .query(({ input }) => new Date(input.from.getTime() + input.days * 86_400_000)),
  }),
  me: signedIn.query(({ ctx }) => ctx.greeting),
  rename: t.procedure.input(z.object({ name: z.string() })).mutation(({ input }) => {
    if (input.name === 'taken') throw new TRPCError({ code: 'CONFLICT', message: 'Taken.' })
    if (input.name === 'bug') throw new Error(SECRET)
    return input.name
  }),
  ticks: t.procedure.subscription(async function* () {
    yield tracked('1', 'one')
    yield tracked('2', 'two')
  }),
})

const plain = initTRPC.create()

/** With no transformer, so that its clients send plain JSON. */
export const plainRouter = plain.router({
  double: plain.procedure.input(z.number()).query(({ input }) => input * 2),
})
