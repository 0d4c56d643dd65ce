// How long the console's screens take with 100 contacts and with 100,000. Run `npm run bench:console`.
import type { Page } from 'playwright-core'
import { launchChromium } from '../support/browser.ts'
import type { TestTenant } from '../support/client.ts'
import { startMesh } from '../support/mesh.ts'
import { median } from './runtime.ts'

const SIZES = [100, 100_000]
const ROUNDS = 5
const FILE_ROWS = 50_000

const nameOf = (n: number): string => `Person no${String(n).padStart(6, '0')}`

async function fill(tenant: TestTenant, size: number): Promise<void> {
  for (let from = 0; from < size; from += FILE_ROWS) {
    const rows = Array.from({ length: Math.min(FILE_ROWS, size - from) }, (_, at) => {
      const n = from + at
      return [nameOf(n), `p${n}@example.com`, n % 2 ? 'Lead' : 'Customer'].join()
    })
    const body = ['name,email,stage', ...rows].join('\n')
    const started = await tenant.fetch('/import/Contact', { method: 'POST', body })
    const { id } = (await started.json()) as { id: string }
    for (let job: { success?: boolean; finishedAt?: string } = {}; !job.success; ) {
      if (job.finishedAt) throw new Error('The import had errors.')
      await new Promise((resolve) => setTimeout(resolve, 500))
      job = (await (await tenant.fetch(`/import/Contact/${id}`)).json()) as typeof job
    }
  }
}

/** One visit. Each step is timed from the action until the page shows its result. */
async function timeVisit(page: Page, tenant: TestTenant, size: number, round: number) {
  const times: Record<string, number> = {}
  async function step(name: string, act: () => Promise<unknown>, text: string): Promise<void> {
    const started = performance.now()
    await act()
    const isShown = `document.querySelector('main')?.textContent.includes(${JSON.stringify(text)})`
    while (!(await page.evaluate(isShown))) {
      if (performance.now() - started > 60_000) throw new Error(`"${name}" never showed ${text}.`)
      await new Promise((resolve) => setTimeout(resolve, 5))
    }
    times[name] = performance.now() - started
  }
  const of = (count: number): string => `of ${count.toLocaleString('en-US')}`
  const press = (selector: string) => () => page.locator(selector).first().dispatchEvent('click')
  const open = (query: string) => () =>
    page.goto(`${tenant.url}/app/Contact${query}`, { waitUntil: 'commit' })
  const wanted = nameOf(size - 1 - round)

  await step(
    'load the page at the last 25',
    open(`?page=${size / 25}`),
    `–${size.toLocaleString('en-US')} of`,
  )
  await step('load the page, filtered by stage', open('?filter={"stage":"Lead"}'), of(size / 2))
  await step('load the page', open(''), `1–25 ${of(size)}`)
  await step('next 25', press('[aria-label="Next page"]'), `26–50 ${of(size)}`)
  await step('sort by name, which has no index', press('th button'), nameOf(0))
  await step(
    'search, with its 250 ms pause',
    () => page.getByRole('searchbox').fill(wanted),
    '1–1 of 1',
  )
  await step('open one, with its history', press('tbody a'), 'v1')
  const id = page.url().split('/').at(-1)
  const change = () =>
    tenant.fetch(`/Contact/${id}`, { method: 'PATCH', json: { title: 'Changed' } })
  await step("show someone else's change", change, 'Version 2')
  await step('open the dashboard', press('nav a'), 'New Leads')
  return times
}

await using mesh = await startMesh({ only: ['gateway', 'tenant', 'console'] })
await using browser = await launchChromium()
const table: Record<string, Record<string, number>> = {}
for (const size of SIZES) {
  const tenant = await mesh.tenant()
  await fill(tenant, size)
  const page = await browser.newPage({ locale: 'en-US', viewport: { width: 1440, height: 900 } })
  await page.goto(`${tenant.url}/app`)
  await page.getByLabel('API key').fill(tenant.adminKey)
  await page.keyboard.press('Enter')
  await page.getByRole('heading', { name: 'Browse' }).waitFor()
  const rounds = []
  for (let round = 0; round < ROUNDS; round++)
    rounds.push(await timeVisit(page, tenant, size, round))
  for (const name of Object.keys(rounds[0] ?? {})) {
    const times = rounds.map((round) => round[name] ?? 0)
    table[name] = {
      ...table[name],
      [`${size} contacts`]: Math.round(median(times)),
      [`slowest at ${size}`]: Math.round(Math.max(...times)),
    }
  }
  await page.close()
}
console.log(`Milliseconds in Chromium: the median and the slowest of ${ROUNDS} visits.`)
console.table(table)
