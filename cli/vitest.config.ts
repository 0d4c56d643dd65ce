import { defineProject } from 'vitest/config'

export default defineProject({
  test: { name: 'cli', include: ['**/*.test.ts'], exclude: ['templates/**'], testTimeout: 30_000 },
})
