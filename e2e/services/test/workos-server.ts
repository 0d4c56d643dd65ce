import { createEmulator, type EmulatorOptions } from '@workos/emulate'
import { loopback, relayTo } from './loopback.ts'

/** WorkOS's own emulator, behind a server that records requests and can be made to fail. */
export async function startWorkos(options: EmulatorOptions = {}) {
  const emulator = await createEmulator({ port: 0, hostname: '127.0.0.1', ...options })
  const server = await loopback(relayTo(emulator.url))
  return {
    ...server,
    emulator,
    /** The vars of the `workos` service. */
    vars: {
      WORKOS_API_URL: server.url,
      WORKOS_API_KEY: emulator.apiKey,
      WORKOS_CLIENT_ID: 'client_test',
    },
    async close() {
      server.close()
      await emulator.close()
    },
  }
}
