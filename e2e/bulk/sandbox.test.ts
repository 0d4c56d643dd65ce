import { expect, it } from 'vitest'
import { sharedMesh } from '../support/index.ts'
import { agent, post } from './test/support.ts'

const mesh = sharedMesh()

it("gives a stranger's agent bulk work within a sandbox's limits", async () => {
  const { upgrade } = await (await agent(mesh.url)).run('1')
  const { token, tenant } = await (await fetch(upgrade, { method: 'POST' })).json()
  const call = async (path, json?) =>
    (await mesh.fetch(`/~${tenant}${path}`, { token, json })).json()

  const { run } = await agent(mesh.url, token)
  expect(await run("for (;;) await $.Contact.create({ name: 'x' })")).toMatchObject({
    error: 'entity_limit_exceeded',
    committed: 100,
  })
  const operations = Array.from({ length: 101 }, (_, at) => post(`${at}`, '/Deal', { value: 1 }))
  expect((await call('/batch', { operations })).error).toBe('entity_limit_exceeded')

  const { id } = await call('/import/Contact', Array(905).fill({ name: 'y' }))
  const report = () => call(`/import/Contact/${id}`)
  await expect.poll(report, { interval: 1000 }).toMatchObject({ status: 'done' })
  const { imported, details } = await report()
  expect([imported, details[0]]).toEqual([
    900,
    { row: 901, error: expect.stringContaining('full') },
  ])
  expect((await run("$.Contact.create({ name: 'x' })")).error).toBe('permission_denied')
  expect((await call('/batch', { operations: operations.slice(0, 1) })).results[0].status).toBe(403)
  expect(await call('/export/Contact')).toHaveLength(1000)
})
