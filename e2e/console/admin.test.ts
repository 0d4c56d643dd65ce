import { expect, it } from 'vitest'
import {
  customer,
  item,
  PLATFORM,
  price,
  subscription,
  withBilling,
} from '../services/test/billing.ts'
import {
  axeViolations,
  browserForFile,
  button,
  field,
  heading,
  link,
  linkForNew,
  live,
  submit,
} from './test/visit.ts'

const visit = browserForFile()
const { stripe, shop, deliver } = await withBilling({
  only: ['gateway', 'tenant', 'jose', 'stripe', 'console'],
  vars: { tenant: { PLATFORM_PRICE_ID: 'price_pro' } },
})

async function asAdmin(path: string) {
  const [tenant, page] = await Promise.all([shop(), visit()])
  await page.goto(await linkForNew(tenant, 'Admin', 'admin@kiln.example'))
  await link(page, path).click()
  await heading(page, path).waitFor()
  return { tenant, page }
}

it('invites a member, changes their role, and signs them out by removing them', async () => {
  const { page } = await asAdmin('Members')
  const email = 'tomas@kiln.example'
  const choose = async (item: string) => {
    await button(page, `Actions for ${email}`).click()
    await page.getByRole('menuitem', { name: item }).click()
  }
  await button(page, 'Invite').click()
  await field(page, 'Email').fill(email)
  await field(page, 'Role').selectOption('Viewer')
  await submit(page, 'Invite')
  await field(page, `Role of ${email}`).selectOption('Member')
  await page.getByText(`${email} is now Member`).waitFor()
  await choose('Make a sign-in link')
  const theirs = await visit({ allow: /status of 401/ })
  await theirs.goto(await field(page, 'The link').textContent())
  await theirs.getByText('Member', { exact: true }).waitFor()
  await live(theirs)
  await submit(page, 'Done')

  await choose('Remove')
  await submit(page, 'Remove')
  await theirs.getByRole('heading', { name: /^Sign in to/ }).waitFor()
})

it('connects Stripe with secrets that it never shows again', async () => {
  const { tenant, page } = await asAdmin('Stripe and plan')
  const { secretKey, webhookSecret } = tenant.secrets
  const replies: Promise<string>[] = []
  page.on('response', (response) => replies.push(response.text().catch(() => '')))
  tenant.put(customer('cus_1'))
  await button(page, 'Connect Stripe').click()
  await field(page, 'Stripe secret key').fill(secretKey)
  await submit(page, 'Save')
  await page.getByText('1 object read').waitFor()
  expect(await axeViolations(page)).toEqual([])

  await link(page, 'set its secret').click()
  await button(page, 'Set the Stripe webhook secret').click()
  await field(page, 'Stripe webhook secret').fill(webhookSecret)
  await submit(page, 'Save')
  await button(page, 'Replace the Stripe webhook secret').waitFor()
  await tenant.send('customer.created', customer('cus_1'))
  const seen = [await page.content(), ...(await Promise.all(replies))].join()
  expect(seen).toContain('hasWebhookSecret')
  expect(seen).not.toMatch(new RegExp(`${secretKey}|${webhookSecret}`))

  await link(page, 'Stripe and plan').click()
  await button(page, 'Disconnect').click()
  await submit(page, 'Disconnect')
  await page.getByText('Not connected').waitFor()
})

it('sends an Admin to pay for the plan, and then gives them its key once', async () => {
  const { tenant, page } = await asAdmin('Stripe and plan')
  const here = page.url()
  await page.route('**/pay/*', (route) =>
    route.fulfill({ contentType: 'text/html', body: '<link rel=icon href=data:,>' }),
  )
  await button(page, 'Subscribe').click()
  await page.waitForURL(/\/pay\/cs_/)
  const form = new URLSearchParams(stripe.received.at(-1).body)
  expect(form.get('success_url')).toBe(here)
  const names = ['capmesh_tenant', 'capmesh_tenant_id']
  const metadata = Object.fromEntries(
    names.map((name) => [name, form.get(`subscription_data[metadata][${name}]`)]),
  )
  const paid = subscription('sub_1', [item(price('price_pro', 9900))], { metadata })
  stripe.put(PLATFORM.STRIPE_SECRET_KEY, paid)
  await deliver(
    '/webhooks/stripe',
    PLATFORM.STRIPE_WEBHOOK_SECRET,
    'customer.subscription.updated',
    paid,
  )

  await page.goto(here)
  await button(page, 'Get the admin key').click()
  await submit(page, 'Get the key')
  const token = await field(page, 'The admin key').textContent()
  expect(await (await tenant.fetch('/me', { token })).json()).toMatchObject({ level: 'L3' })
})
