// Installs whatever `npm start` or `npm test` still lacks. Plain JavaScript, because it runs on
// the host's Node 20 before the project's own Node 24 is there.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { findChromium } from './chromium.mjs'

const PNPM = 'pnpm@12.30.1'
const STAMP = 'node_modules/.installed-lockfile'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

function run(command, ...args) {
  const { status } = spawnSync(command, args, {
    stdio: 'inherit',
    shell: process.platform === 'win32',
    env: { ...process.env, CI: 'true', CAPMESH_SKIP_BUILD: '1', DEBIAN_FRONTEND: 'noninteractive' },
  })
  if (status !== 0) fail(`"${command} ${args.join(' ')}" failed.`)
}

function fail(message) {
  console.error(message)
  process.exit(1)
}

const lockfile = createHash('sha256').update(readFileSync('pnpm-lock.yaml')).digest('hex')
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== lockfile) {
  run('npx', '--yes', PNPM, 'install', '--frozen-lockfile')
  writeFileSync(STAMP, lockfile)
}

if (process.argv.includes('--browser') && !findChromium()) {
  if (process.getuid?.() !== 0 || !existsSync('/usr/bin/apt-get')) {
    fail('The browser tests need Chromium or Chrome. Install one, or set CHROMIUM to its path.')
  }
  run('apt-get', 'update', '-qq')
  run('apt-get', 'install', '-y', '-qq', 'chromium')
}
