import { defineProject } from 'vitest/config'

// The rules, in Node. e2e/edge runs the Worker itself.
export default defineProject({
  test: { name: 'edge', include: ['*.test.ts'], testTimeout: 60_000 },
})
