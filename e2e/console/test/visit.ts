import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type { Browser, BrowserContextOptions, Page } from 'playwright-core'
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest'
import { invite, linkFor } from '../../sign-in/test/people.ts'
import { launchChromium, type TestTenant } from '../../support/index.ts'

export const DESKTOP = { width: 1440, height: 900 }
export const PHONE = { width: 375, height: 740 }

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8')

/**
 * Gives a test file one browser, and returns the function that opens a visitor's first tab. A test
 * fails if any of their tabs logs an error, throws, or asks another host for anything.
 */
export function browserForFile() {
  let browser: Browser
  beforeAll(async () => {
    browser = await launchChromium()
  })
  afterAll(() => browser?.close())

  return async ({ allow, ...options }: BrowserContextOptions & { allow?: RegExp } = {}) => {
    const context = await browser.newContext({
      viewport: DESKTOP,
      locale: 'en-US',
      timezoneId: 'Europe/Lisbon',
      reducedMotion: 'reduce',
      ...options,
    })
    context.setDefaultTimeout(45_000)
    const faults: string[] = []
    context.on('weberror', (thrown) => faults.push(String(thrown.error())))
    context.on('console', (message) => {
      const isFault = ['error', 'warning'].includes(message.type()) && !allow?.test(message.text())
      if (isFault) faults.push(`${message.text()} (${message.location().url})`)
    })
    context.on('request', (request) => {
      if (!/^(blob:)?http:\/\/(([\w-]+\.)?localhost|127\.0\.0\.1):/.test(request.url()))
        faults.push(request.url())
    })
    onTestFinished(async () => {
      await context.close()
      expect(faults).toEqual([])
    })
    return context.newPage()
  }
}

export const button = (page: Page, name: string | RegExp) =>
  page.getByRole('button', { name, exact: true })

export const link = (page: Page, name: string | RegExp) =>
  page.getByRole('link', { name, exact: true })

export const heading = (page: Page, name: string | RegExp) =>
  page.getByRole('heading', { name, exact: true, level: 1 })

export const field = (page: Page, label: string) => page.getByLabel(label, { exact: true })

/** Presses a button of the open dialog, and waits for that dialog to go. */
export async function submit(page: Page, name: string) {
  const pressed = page.getByRole('dialog').getByRole('button', { name, exact: true })
  await pressed.click()
  await pressed.waitFor({ state: 'detached' })
}

/** Waits until the live feed is connected, so that no change made from here on can be missed. */
export const live = (page: Page) => page.getByText('Live', { exact: true }).waitFor()

export async function signIn(page: Page, url: string, token: string, label = 'API key') {
  await page.goto(url)
  await field(page, label).fill(token)
  await button(page, 'Sign in').click()
  await field(page, label).waitFor({ state: 'detached' })
}

/** Invites a member, and returns the link that signs them in once. */
export async function linkForNew(tenant: TestTenant, role: string, email: string) {
  return linkFor(tenant, (await invite(tenant, role, email)).id)
}

export async function create(tenant: TestTenant, type: string, json: object) {
  const response = await tenant.fetch(`/${type}`, { json })
  expect(response.status, await response.clone().text()).toBe(201)
  return response.json()
}

/** What axe finds wrong with the page as it stands, by WCAG 2.2 AA and its best practices. */
export async function axeViolations(page: Page): Promise<string[]> {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(AXE)
  const tags = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice']
  const options = { runOnly: tags, resultTypes: ['violations'], preload: false }
  const { violations } = await page.evaluate(`axe.run(${JSON.stringify(options)})`)
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`),
  )
}
