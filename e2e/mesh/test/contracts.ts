import * as z from 'zod'
import { contract, mutation, query } from '../../../contracts/index.ts'

/** `id` keeps one test's attempts apart from another's. */
const failing = { params: [{ id: z.string() }, { failures: z.int() }] }

export const backend = contract({
  context: query(),
  slow: query({ params: { id: z.string() } }),
  read: query(failing),
  upsert: mutation({ ...failing, idempotent: true }),
  charge: mutation(failing),
  missing: query({ params: { id: z.string() } }),
  purge: mutation(),
  seen: query({ params: { id: z.string() } }),
})

export const front = contract({
  relay: mutation({
    params: [{ service: z.string() }, { procedure: z.string() }, { args: z.array(z.unknown()) }],
  }),
  raw: mutation({ params: [{ binding: z.string() }, { procedure: z.string() }] }),
  reset: mutation({ params: { id: z.string() } }),
})
