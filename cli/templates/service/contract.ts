import { contract, query } from 'capmesh/contract'
import * as z from 'zod'

export const __identifier__ = contract({
  hello: query({
    description: 'Greet someone.',
    params: { name: z.string() },
    output: z.string(),
  }),
})
