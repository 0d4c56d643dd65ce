import * as z from 'zod'
import { contract, mutation, query, stream } from '../../../contracts/index.ts'

/** A service that itself calls another. */
export const notary = contract({
  sign: mutation({ params: { subject: z.string() }, output: z.string() }),
  whoami: query({ output: z.string() }),
  count: stream({ params: { to: z.number() }, output: z.number() }),
  crash: mutation({ description: 'Ends the invocation, as passing a limit does.' }),
})

export const soak = contract({
  soak: {
    wait: query({ params: [{ ms: z.number() }, { pad: z.unknown().optional() }] }),
    pause: stream({ params: { ms: z.number() }, output: z.number() }),
    cached: query({ params: { key: z.string() } }),
    reset: mutation({ description: 'Resets the object, as a deploy or a lost machine does.' }),
  },
})
