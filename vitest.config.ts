import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { defineConfig } from 'vitest/config'

// Without these, wrangler and Miniflare call Cloudflare.
process.env.CLOUDFLARE_CF_FETCH_ENABLED = 'false'
process.env.WRANGLER_SEND_METRICS = 'false'

// The tests start the command and wrangler many times, and this shortens their start-up.
process.env.NODE_COMPILE_CACHE ??= join(import.meta.dirname, 'node_modules/.cache/node')

// Much of an end-to-end test is waiting, so there is one more than there are cores. As an option
// it would have to be repeated in every project.
process.env.VITEST_MAX_WORKERS ??= String(availableParallelism() + 1)

// Each folder says how its own tests run: in Node, or in workerd with the bindings they need.
export default defineConfig({
  test: { projects: ['*/**/vitest.config.ts', '.ci/vitest.config.ts', '!**/templates/**'] },
})
