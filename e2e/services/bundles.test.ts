import { readFileSync } from 'node:fs'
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
    const { sources } = JSON.parse(readFileSync(join(dir, `${config.main}.map`), 'utf8'))
    const holds = (it: string) => sources.some((path) => path.includes(`node_modules/${it}/`))
    return [[name, Object.values(HEAVY).filter(holds)]]
  })
  expect(Object.fromEntries(held)).toMatchObject({ gateway: [], tenant: [] })
  expect(Object.fromEntries(held.filter(([, packages]) => packages.length))).toEqual(
    Object.fromEntries(Object.entries(HEAVY).map(([name, it]) => [name, [it]])),
  )
})
