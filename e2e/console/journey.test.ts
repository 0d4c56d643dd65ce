import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { sharedMesh, startCapmesh, temporaryFolder } from '../support/index.ts'
import { browserForFile, button, field, heading, link, live, signIn, submit } from './test/visit.ts'

const visit = browserForFile()

const CSV = [
  'Full name;E-mail;Stage;Shoe size',
  'Tomas Berg;tomas@berg.example;lead;44',
  'Zoë Müller;zoe@mueller.example;CUSTOMER;37',
  'Nobody;nobody@example.com;Wizard;1',
].join('\r\n')

it('takes someone from the link that "npm start" prints through a day of work', {
  timeout: 240_000,
}, async () => {
  const state = temporaryFolder('console')
  await using dev = startCapmesh(['dev', '--port', '0', '--state', state])
  const { url, apiKey, operatorToken } = await dev.ready(state)
  const api = (path: string, key = apiKey) =>
    fetch(`${url}/~acme${path}`, { headers: { authorization: `Bearer ${key}` } })
  const [printed] = dev.stdout.match(/http:\S+\/auth\/link#\S+/)

  const page = await visit()
  await page.goto(printed)
  await heading(page, 'Dashboard').waitFor()
  await page.getByText('admin@localhost').waitFor()

  // The cookie signs in a second tab too, which then only watches.
  const watcher = await page.context().newPage()
  await watcher.goto(`${url}/~acme/app/Contact`)
  await watcher.getByText('No contacts yet').waitFor()
  await live(watcher)

  await button(page, 'CRM').click()
  await link(page, 'Contacts').click()
  await button(page, 'New contact').click()
  await field(page, 'Name').fill('Ines Duarte')
  await field(page, 'Email').fill('ines@kiln.example')
  await submit(page, 'Create')
  await heading(page, 'Ines Duarte').waitFor()
  const row = watcher.getByRole('row', { name: /Ines Duarte/ })
  await row.getByText('Lead', { exact: true }).waitFor()

  await button(page, 'Qualify').click()
  await row.getByText('Qualified').waitFor()
  const change = page.getByRole('region', { name: 'History' }).getByRole('listitem').first()
  await expect
    .poll(() => change.locator('del, ins').allTextContents())
    .toEqual(['Lead', 'Qualified'])

  const details = page.getByRole('region', { name: 'Details' })
  await link(page, 'View version 1').click()
  await page.getByText('You are looking at the past').waitFor()
  await details.getByText('Lead', { exact: true }).waitFor()
  await button(page, 'Roll back to this').click()
  await submit(page, 'Roll back')
  await page.getByText('Version 3', { exact: true }).waitFor()
  await row.getByText('Lead', { exact: true }).waitFor()

  await link(page, 'Contacts').first().click()
  await link(page, 'Import').click()
  const file = { name: 'people.csv', mimeType: 'text/csv', buffer: Buffer.from(CSV, 'latin1') }
  await page.locator('input[type=file]').setInputFiles(file)
  await field(page, 'Field for Full name').selectOption('name')
  await page.getByRole('table', { name: 'Preview' }).getByText('Zoë Müller').waitFor()
  await page.getByText('3 rows in the file · 1 would fail · 1 column left out').waitFor()
  expect((await (await api('/Contact')).json()).total).toBe(1)
  await button(page, 'Import 2 rows').click()
  await page.getByText('Imported 2 of 3 rows, and 1 failed.').waitFor()
  await page.getByRole('table', { name: 'Rows that failed' }).getByText(/stage/).waitFor()
  await watcher.getByRole('row', { name: /Zoë Müller Customer zoe@/ }).waitFor()

  await watcher.getByRole('searchbox').fill('tom')
  await watcher.getByText('1–1 of 1').waitFor()
  await button(watcher, 'Export').click()
  const [download] = await Promise.all([
    watcher.waitForEvent('download'),
    submit(watcher, 'Download'),
  ])
  const exported = readFileSync(await download.path(), 'utf8')
    .trim()
    .split('\n')
  expect(exported).toEqual([
    expect.stringContaining('email'),
    expect.stringContaining('Tomas Berg'),
  ])
  await watcher.close()

  await page.goto(`${url}/~acme/settings/api-keys`)
  await button(page, 'New key').click()
  await field(page, 'Name').fill('Nightly report')
  await page.getByRole('checkbox', { name: /^write/ }).uncheck()
  await submit(page, 'Create')
  const secret = await field(page, 'The new key').textContent()
  expect(await (await api('/me', secret)).json()).toMatchObject({ level: 'L2', scopes: ['read'] })
  await submit(page, 'Done')
  await button(page, 'Revoke Nightly report').click()
  expect(await page.content()).not.toContain(secret)
  await submit(page, 'Revoke')
  await page.getByRole('row', { name: /Nightly report.*Revoked/ }).waitFor()
  expect((await api('/Contact', secret)).status).toBe(401)

  await button(page, 'Sign out').click()
  await heading(page, 'Sign in to acme').waitFor()
  const token = printed.split('#')[1]
  const headers = { origin: url, 'content-type': 'application/json' }
  const again = await fetch(`${url}/~acme/auth/link`, {
    method: 'POST',
    headers,
    body: JSON.stringify({ token }),
  })
  expect(again.status).toBe(401)

  await signIn(page, `${url}/admin/explorer`, operatorToken, 'Operator token')
  await field(page, 'Service').selectOption('jose')
  await link(page, 'sign').click()
  await field(page, 'claims').fill('{"sub": "ines"}')
  await button(page, 'Call').click()
  const result = page.getByRole('region', { name: 'Result' }).locator('pre')
  const jwt = await result.textContent()
  await link(page, 'verify').click()
  await field(page, 'token').fill(jwt)
  await button(page, 'Call').click()
  expect(JSON.parse(await result.textContent())).toMatchObject({ sub: 'ines' })

  // A busy tenant must not push the trace out of the list.
  await Promise.all(Array.from({ length: 60 }, () => api('/me')))
  await link(page, 'See the trace').click()
  const spans = page.getByRole('list', { name: 'Spans' }).getByRole('listitem')
  await expect
    .poll(() => spans.allTextContents())
    .toEqual([expect.stringMatching(/^gateway POST/), expect.stringMatching(/^jose verify200/)])
})

it('lets a visitor with no credential look around demo, and go on to a sandbox', async () => {
  const mesh = sharedMesh()
  const page = await visit()
  await page.goto(mesh.url)
  await link(page, 'Look around the demo').click()
  const charts = page.getByRole('list', { name: 'Metrics' }).getByRole('img')
  await expect.poll(() => charts.count()).toBe(12)
  const { value, history } = await (await mesh.fetch('/~demo/metrics/leads')).json()
  const leads = await page.getByRole('img', { name: /^New Leads/ }).getAttribute('aria-label')
  expect(leads.match(/\d+/g).map(Number)).toEqual([
    ...history.slice(0, -1).map((it) => it.value),
    value,
  ])

  await page.getByRole('region', { name: 'Activity' }).getByRole('link').first().click()
  await page.getByRole('region', { name: 'Details' }).waitFor()
  expect(await button(page, 'Edit').count()).toBe(0)

  await button(page, 'Start a sandbox').click()
  await page.getByText('This sandbox opens only in this tab').waitFor()
  await page.getByRole('link', { name: 'Tickets 0' }).click()
  await button(page, 'New ticket').click()
  await field(page, 'Subject').fill('First steps')
  await submit(page, 'Create')
  await heading(page, 'First steps').waitFor()
})
