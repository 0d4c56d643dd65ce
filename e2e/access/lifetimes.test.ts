// Each stated lifetime from both sides, on a mesh that is started again at later and later dates.
import { afterAll, beforeAll, expect, it } from 'vitest'
import { tenantWithApp } from '../sign-in/test/oauth-app.ts'
import { invite, linkFor, Person } from '../sign-in/test/people.ts'
import { bodyOf, probed } from '../soak/mesh.ts'
import { startMesh, type TestMesh } from '../support/index.ts'
import { newSession } from './test/helpers.ts'

const START = Date.parse('2027-03-01T10:00:00Z')
const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000]
/** Far more than making everything takes. */
const MARGIN = 5 * MINUTE

const after = (ms) => ({
  adapt: (service, dir) =>
    probed(service, dir, { stopsClock: true, date: new Date(START + ms).toISOString() }),
})
const isOk = async (pending) => (await pending).status < 300

/** Each makes one, and returns the function that says whether it still holds. */
const LIFETIMES = {
  "a page's cursor": [
    10 * MINUTE,
    async ({ tenant }) => {
      for (const value of [1, 2]) await bodyOf(tenant, '/Deal', { json: { value } })
      const { cursor } = await bodyOf(tenant, '/Deal?limit=1')
      return () => isOk(tenant.fetch(`/Deal?limit=1&cursor=${cursor}`))
    },
  ],
  'a sign-in link': [
    15 * MINUTE,
    async ({ tenant }) => {
      const { id } = await invite(tenant, 'Member', `${crypto.randomUUID()}@example.com`)
      const link = await linkFor(tenant, id)
      return () => isOk(new Person(tenant.url).openLink(link))
    },
  ],
  'an access token': [
    HOUR,
    async ({ connect, me }) => {
      const { access_token } = await connect()
      return () => isOk(me(access_token))
    },
  ],
  "a tenant's own token": [
    HOUR,
    async ({ tenant }) => {
      const token = await bodyOf(tenant, '/api/tokens/issue', { json: [{ sub: 'ada' }] })
      return () => isOk(tenant.fetch('/api/tokens/verify', { json: [token] }))
    },
  ],
  'a sandbox': [
    DAY,
    async () => {
      const { call } = await newSession(mesh)
      await call('/Contact', { json: { name: 'Ada' } })
      return () => isOk(call('/Contact'))
    },
  ],
  'an idempotency key': [
    DAY,
    async ({ tenant }) => {
      const call = { json: { value: 1 }, headers: { 'idempotency-key': 'once' } }
      const { $id } = await bodyOf(tenant, '/Deal', call)
      return async () => (await bodyOf(tenant, '/Deal', call)).$id === $id
    },
  ],
  'a cookie': [
    7 * DAY,
    ({ person }) =>
      () =>
        isOk(person.fetch('/Contact')),
  ],
  "an import's report": [
    7 * DAY,
    async ({ tenant }) => {
      const imported = async () => {
        const { id } = await bodyOf(tenant, '/import/Contact', { json: [{ name: 'Ada' }] })
        const path = `/import/Contact/${id}`
        const status = async () => (await bodyOf(tenant, path)).status
        await expect.poll(status, { timeout: 30_000 }).toBe('done')
        return path
      }
      const path = await imported()
      // The alarm that would drop it is days away by the real clock, so another import sets it off.
      return () => imported().then(() => isOk(tenant.fetch(path)))
    },
  ],
  'a refresh token': [
    30 * DAY,
    async ({ connect, refresh }) => {
      const { refresh_token } = await connect()
      return () => isOk(refresh(refresh_token))
    },
  ],
}

let mesh: TestMesh
beforeAll(async () => {
  mesh = await startMesh({ only: ['gateway', 'tenant', 'jose'], ...after(0) })
})
afterAll(() => mesh?.stop())

it('ends each thing at its stated age, and not before', { timeout: 180_000 }, async () => {
  const checks = []
  for (const [name, [lifetime, make]] of Object.entries(LIFETIMES)) {
    // One for each side, since using some of them uses them up.
    for (const age of [lifetime - MARGIN, lifetime + MARGIN]) {
      checks.push({
        name,
        age,
        isDue: age > lifetime,
        holds: await make(await tenantWithApp(mesh)),
      })
    }
  }
  for (const [age, due] of Map.groupBy(
    checks.sort((a, b) => a.age - b.age),
    (it) => it.age,
  )) {
    await mesh.restart(after(age))
    for (const { name, isDue, holds } of due) {
      expect.soft(await holds(), `${name} after ${age / MINUTE} minutes`).toBe(!isDue)
    }
  }
})

it('forgives a replaced refresh token at once, and later takes it for a theft', async () => {
  await mesh.restart(after(40 * DAY))
  const { connect, refresh, me } = await tenantWithApp(mesh)
  const { refresh_token: replaced } = await connect()
  const renewed = await refresh(replaced)
  expect(await refresh(replaced)).toMatchObject({ refresh_token: renewed.refresh_token })

  await mesh.restart(after(40 * DAY + MARGIN))

  expect(await me(renewed.access_token)).toMatchObject({ status: 200 })
  expect(await refresh(replaced)).toMatchObject({ error: 'invalid_grant' })
  expect(await refresh(renewed.refresh_token)).toMatchObject({ error: 'invalid_grant' })
  expect(await me(renewed.access_token)).toMatchObject({ status: 401 })
})
