import { defineProject } from 'vitest/config'

// The rules, in Node. e2e/edge runs the Worker itself.
export default defineProject({
  test: { name: 'sites', include: ['*.test.ts'], testTimeout: 60_000 },
})
