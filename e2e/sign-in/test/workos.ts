import { loopback, relayTo } from '../../services/test/loopback.ts'
import { startWorkos } from '../../services/test/workos-server.ts'
import type { Person } from './people.ts'

const verified = (name: string) => ({
  email: `${name.toLowerCase()}@example.com`,
  first_name: name,
  last_name: 'Reis',
  email_verified: true,
})

/** The emulator with its sign-in page on. Its device flow approves the first user, Ana. */
export async function startProvider() {
  const users = [
    ...['Ana', 'Bo', 'Stranger'].map(verified),
    { email: 'unverified@example.com', email_verified: false },
  ]
  const workos = await startWorkos({
    interactiveAuth: true,
    allowedRedirectHosts: ['*.localhost'],
    seed: { users },
  })
  // The emulator wants the API key to start a device flow, which is for clients that have none.
  const forDevices = await loopback((request) => {
    const authorization = `Bearer ${workos.emulator.apiKey}`
    return relayTo(workos.emulator.url)({
      ...request,
      headers: { ...request.headers, authorization },
    })
  })
  return {
    ...workos,
    deviceUrl: forDevices.url,
    async close() {
      forDevices.close()
      await workos.close()
    },
  }
}

/** Goes through the emulator's page, and returns where that ends. */
export async function signInAs(person: Person, email: string, until?: string, query = '') {
  return person.submit(await person.visit(`/auth/sign-in${query}`), { email }, until)
}
