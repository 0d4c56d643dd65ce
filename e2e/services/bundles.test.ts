import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { shippedBuild } from '../support/mesh.ts'

const HEAVY = {
  stripe: 'stripe',
  workos: '@workos-inc/node',
  cloudflare: 'cloudflare',
  esbuild: 'esbuild-wasm',
  mdx: '@mdx-js/mdx',
}

it("keeps each vendor's SDK and each compiler in its own service's bundle alone", async () => {
  const { services } = await shippedBuild()
  const held = services.flatMap(({ name, dir, config }) => {
    if (!config.main) return []
    // Each lazy import is a module of its own, with a source map of its own.
    const sources = readdirSync(dir, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.js.map'))
      .flatMap((file) => JSON.parse(readFileSync(join(dir, file), 'utf8')).sources)
    const holds = (it: string) => sources.some((path) => path.includes(`node_modules/${it}/`))
    return [[name, Object.values(HEAVY).filter(holds)]]
  })
  expect(Object.fromEntries(held)).toMatchObject({ gateway: [], tenant: [] })
  expect(Object.fromEntries(held.filter(([, packages]) => packages.length))).toEqual(
    Object.fromEntries(Object.entries(HEAVY).map(([name, it]) => [name, [it]])),
  )
})
