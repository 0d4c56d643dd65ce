import { contract, mutation, query } from 'capmesh/contract'
import * as z from 'zod'

const Note = z.object({ id: z.string(), text: z.string() })

export const notes = contract({
  notes: {
    add: mutation({
      description: 'Save a note.',
      input: z.object({ text: z.string().min(1).max(10_000) }),
      output: Note,
    }),
    get: query({
      description: 'Read one note.',
      params: { id: z.string().max(100) },
      output: Note,
      errors: { not_found: z.object({ id: z.string() }) },
    }),
  },
})
