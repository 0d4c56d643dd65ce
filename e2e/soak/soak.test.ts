import { expect, it } from 'vitest'
import { PARTS, type Part, runPart } from './parts.ts'

// The seed is fixed, so that a commit fails only for what it changed.
it.each(Object.keys(PARTS) as Part[])(
  'finds no fault in the short soak: %s',
  async (part) => {
    const { faults, figures } = await runPart(part, 'ci', true)
    expect(faults).toEqual([])
    expect(figures).not.toEqual({})
  },
  300_000,
)
