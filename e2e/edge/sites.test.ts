import { existsSync, readFileSync, statSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { readPages } from '../../cli/edge/site-pages.ts'
import * as support from '../support/index.ts'
import { lines, startEdge, visit } from './test/edge.ts'

const { capmesh, succeeded, temporaryFolder, temporaryProject, writeFiles } = support

const HOME = `---
title: Kiln & <Co>
---

# Café

Read the [guide](./guide/index.mdx#top), or see [prices](https://kiln.example/prices.md).
`
const SECRET = 'only-on-the-vault-site'

let project: string
let mesh: support.TestMesh
let created: Awaited<ReturnType<typeof capmesh>>

beforeAll(async () => {
  project = temporaryProject({
    'services/sites/wrangler.jsonc': readFileSync(
      join(support.ROOT, 'services/sites/wrangler.jsonc'),
    ),
    'pages/index.mdx': HOME,
    'pages/guide/index.mdx': '# Guide\n\n[Start](start.md) <script>alert(1)</script>',
    'pages/guide/start.md': '# Start {here}',
    'pages/Olá mundo.mdx': '# Olá',
    'pages/node.js.mdx': '# Node',
    'pages/soon.md': '',
    'pages/logo.png': 'x',
  })
  created = await capmesh(['sites', 'create', 'pots', 'pages', '--tenant', 'kiln'], {
    cwd: project,
  })
  mesh = await startEdge({
    assets: join(project, 'services/sites/public'),
    sites: {
      vault: lines({ html: SECRET, path: '/' }),
      damaged: '{"path":"/","html":\n',
    },
    vars: { edge: { SITE_HOSTS: { 'Pots.localhost': 'pots' } } },
  })
})
afterAll(() => mesh?.stop())

/** Sends a host and a path just as they are, which `fetch` would tidy. */
function raw(port, host, path, headers) {
  return new Promise((resolve, reject) => {
    const options = { host: '127.0.0.1', port, path, headers: { host, ...headers } }
    request(options, (it) => resolve(text(it)))
      .on('error', reject)
      .end()
  })
}

describe('a site', () => {
  it('is served in the form that Accept or an extension picks', async () => {
    const read = async (path, accept = '*/*') => {
      const response = await visit(mesh, 'pots', path, { headers: { accept } })
      return [response.headers.get('content-type').split(';')[0], await response.text()]
    }

    const [type, html] = await read('/')
    expect(type).toBe('text/html')
    expect(html).toContain('<title>Kiln &#38; &#60;Co&#62;</title>')
    expect(html).toContain('<h1>Café</h1>')
    expect(html).toContain('<a href="/guide#top">')
    expect(html).toContain('<a href="https://kiln.example/prices.md">')
    expect(await read('/', 'text/mdx')).toEqual(['text/mdx', HOME])
    expect(await read('/index.md', 'text/html')).toEqual(['text/markdown', HOME])
    const module = await read('/', 'text/javascript')
    expect(module).toEqual(['text/javascript', expect.stringContaining('export default')])
    expect(await read('/index.js')).toEqual(module)
    expect((await visit(mesh, 'pots', '/', { headers: { accept: 'image/png' } })).status).toBe(406)
  })

  it.each([
    ['/guide/', '<a href="/guide/start">Start</a>'],
    ['/guide/start', '<title>Start {here}</title>'],
    ['/Olá mundo', '<h1>Olá</h1>'],
    ['/Ola\u0301 mundo.html', '<h1>Olá</h1>'],
    ['/node.js', '<h1>Node</h1>'],
  ])('has the page %s', async (path, part) => {
    const html = await (await visit(mesh, 'pots', path)).text()

    expect(html).toContain(part)
    expect(html).not.toContain('<script')
  })

  it('is cached at the edge, and answers a version that the client holds with 304', async () => {
    const get = (headers) => visit(mesh, 'pots', '/guide', { headers })
    const etag = (await get()).headers.get('etag')

    await expect.poll(async () => (await get()).headers.get('x-cache')).toBe('HIT')
    expect((await get({ 'if-none-match': etag })).status).toBe(304)
    expect((await get({ 'if-none-match': etag, cookie: 'other=1' })).status).toBe(304)
    expect((await get({ 'if-none-match': etag, accept: 'text/mdx' })).status).toBe(200)
  })

  it('is also reached at a host name of its own', async () => {
    expect(await (await mesh.fetch('/guide', { lens: 'pots' })).text()).toContain('<h1>Guide</h1>')
  })

  it.each([
    ['/admin', '/~kiln/admin'],
    ['/dashboard', '/~kiln/dashboard'],
    ['/app/Deal?stage=Lead', '/~kiln/app/Deal?stage=Lead'],
    ['/docs', '/docs'],
    ['/docs/edge', '/docs/edge'],
  ])("sends %s to the console's page %s, on the mesh's domain", async (path, target) => {
    const response = await visit(mesh, 'pots', path)
    const page = await support.sharedMesh().fetch(target, { headers: { accept: 'text/html' } })

    expect([response.status, response.headers.get('location')]).toEqual([302, mesh.url + target])
    expect([page.status, await page.text()]).toEqual([200, expect.stringContaining('<html')])
  })

  it('says clearly what is missing or wrong', async () => {
    const failure = async (...args) => {
      const response = await visit(mesh, ...args)
      return [response.status, (await response.json()).message]
    }

    expect(await failure('nope')).toEqual([404, 'There is no site at nope.sites.localhost.'])
    expect((await failure('nope', '/admin'))[0]).toBe(404)
    expect(await failure('pots', '/apple')).toEqual([404, 'The site "pots" has no page at /apple.'])
    expect((await failure('vault', '/index.mdx'))[0]).toBe(404)
    expect((await failure('pots', '/', { method: 'POST' }))[0]).toBe(405)
    expect(await failure('damaged')).toEqual([500, expect.stringContaining('Line 1')])
    const page = await visit(mesh, 'pots', '/<b>', { headers: { accept: 'text/html' } })
    expect(page.headers.get('content-type')).toMatch(/^text\/plain/)
  })

  it("reaches no other site's file by any host name or path, with the edge or without", async () => {
    const paths = [
      ...['/', '/sites/vault.jsonl', '/vault.jsonl', '/../vault.jsonl', '/sites/vault'],
      ...['/..%2fvault.jsonl', '/%2e%2e/sites/vault.jsonl', '/..\\vault.jsonl', '/%00', '/%ff'],
      '//vault.sites.localhost/',
    ]
    const hosts = [
      ...[
        'pots',
        'vault.pots',
        'pots.vault',
        'vault.',
        '.vault',
        'vault.jsonl',
        'vault%2ejsonl',
      ].map((label) => `${label}.sites.localhost`),
      ...['sites.localhost', 'vault.localhost', 'vaultsites.localhost', 'localhost'],
      'vault.sites.localhost.example',
    ]
    const claims = { 'x-forwarded-host': 'vault.sites.localhost', 'capmesh-tenant': 'vault' }

    for (const { port } of [new URL(mesh.url), new URL(mesh.urlOf('sites'))]) {
      expect(await raw(port, 'VAULT.sites.localhost.', '/')).toBe(SECRET)
      for (const host of hosts) {
        const bodies = await Promise.all(paths.map((path) => raw(port, host, path, claims)))
        expect(bodies.join(), host).not.toContain(SECRET)
      }
    }
  })

  it("never reaches the mesh, and is not served from under the mesh's domain", async () => {
    const response = await visit(mesh, 'pots', '/services', { token: mesh.operatorToken })
    expect(response.status).toBe(404)

    const vars = { sites: { SITES_DOMAIN: 'sites.mesh.example', BASE_DOMAIN: 'mesh.example' } }
    await using alone = await support.startMesh({ only: ['sites'], vars })
    expect(await raw(new URL(alone.url).port, 'a.sites.mesh.example', '/')).toContain(
      'domain apart',
    )
  })
})

describe('capmesh sites', () => {
  const run = (...args) => capmesh(['sites', ...args], { cwd: project })

  it('says what it made and what it left out, and lists the sites', async () => {
    const listed = JSON.parse(succeeded(await run('list', '--json'))).sites

    expect(succeeded(created)).toContain(
      'Created pots.sites.localhost for the tenant kiln: 6 pages',
    )
    expect(created.stderr).toMatch(/logo\.png\nThe page \/soon is empty/)
    expect(listed).toMatchObject([
      { name: 'damaged', tenant: null },
      { name: 'pots', host: 'pots.sites.localhost', tenant: 'kiln', pages: 6 },
      { name: 'vault', tenant: 'vault', pages: 1 },
    ])
  })

  it('names every file with a fault, and leaves the site as it was', async () => {
    const file = join(project, 'services/sites/public/sites/pots.jsonl')
    const before = readFileSync(file, 'utf8')
    writeFiles(project, {
      'bad/a.mdx': '---\ntitle: A\n---\n\nOne {two',
      'bad/b.md': '# B',
      'bad/b/index.mdx': '# B',
      'bad/docs/intro.mdx': '# Intro',
      'bad/latin.mdx': Buffer.from('# Title\ncaf\xe9', 'latin1'),
      'bad/pasted.mdx': '---\ntitle: A\ndescription:\u00a0B\n---\n',
      'bad/zero.md': 'One \0',
    })

    const [faulty, escaping] = await Promise.all([
      run('create', 'pots', 'bad'),
      run('create', '../x', 'pages'),
    ])

    expect(faulty.code).toBe(1)
    expect(faulty.stderr.split('\n').slice(1, -1)).toEqual([
      expect.stringMatching(/^bad\/a\.mdx:5:\d+: /),
      'bad/b/index.mdx: this is the page /b, as is bad/b.md. Rename one.',
      "bad/docs/intro.mdx: a site's /docs leads to the console. Rename it.",
      'bad/latin.mdx:2: this is not UTF-8 text. Save the file as UTF-8.',
      expect.stringMatching(/^bad\/pasted\.mdx:3:1: .*no-break space/),
      'bad/zero.md: this holds a zero byte, so it is not text.',
    ])
    expect(readFileSync(file, 'utf8')).toBe(before)
    expect(escaping.code).toBe(2)
    expect(existsSync(join(project, 'services/sites/public/x.jsonl'))).toBe(false)
  })

  it('writes a site of 25 MiB, and leaves it as it was for a byte more', async () => {
    const file = join(project, 'services/sites/public/sites/large.jsonl')
    // Only a page's source keeps a comment in its frontmatter.
    const padded = (bytes) => {
      writeFiles(project, { 'large/index.md': `---\n#${'x'.repeat(bytes)}\n---\n# Large` })
      return run('create', 'large', 'large')
    }
    await padded(0)
    const room = 25 * 2 ** 20 - statSync(file).size

    succeeded(await padded(room))
    const refused = await padded(room + 1)

    expect([refused.code, statSync(file).size]).toEqual([1, 25 * 2 ** 20])
    expect(refused.stderr).toContain('an asset is at most 25')
  })

  it.each([
    ['a byte-order mark', `\uFEFF${HOME}`],
    ['CRLF', HOME.replaceAll('\n', '\r\n')],
    ['UTF-16', Buffer.from(`\uFEFF${HOME}`, 'utf16le')],
  ])('reads a file saved with %s as the clean one', async (_, saved) => {
    const pagesOf = (contents) => {
      const dir = temporaryFolder('pages')
      writeFiles(dir, { 'index.mdx': contents, '._index.mdx': '\0' })
      return readPages(dir, 'pots')
    }

    expect(await pagesOf(saved)).toEqual(await pagesOf(HOME))
  })
})
