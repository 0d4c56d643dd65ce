import { findChromium } from '../../.ci/chromium.mjs'

const OFFLINE = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP *.localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
]

/** Headless Chromium that reaches only this machine. Close it when done. */
export async function launchChromium() {
  const executablePath = findChromium()
  if (!executablePath) throw new Error('No Chromium was found. Install one, or set CHROMIUM.')
  const { chromium } = await import('playwright-core')
  return chromium.launch({ executablePath, args: OFFLINE })
}
