import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { startMesh, type TestMesh } from '../support/index.ts'
import { bindingOf, callerOf } from './test/caller.ts'

let mesh: TestMesh
beforeAll(async () => {
  mesh = await startMesh({
    only: ['gateway', 'tenant', 'esbuild', 'mdx'],
    workers: { caller: callerOf({ ESBUILD: 'capmesh-esbuild', MDX: 'capmesh-mdx' }) },
  })
})
afterAll(() => mesh?.stop())

const ESBUILD = bindingOf(() => mesh, 'ESBUILD')
const MDX = bindingOf(() => mesh, 'MDX')
const load = (code: string) =>
  import(/* @vite-ignore */ `data:text/javascript,${encodeURIComponent(code)}`)
const problemOf = (call: Promise<unknown>) =>
  call.then(
    () => 'accepted',
    ({ code, message, data }) => ({ code, message, ...data }),
  )
const viaGateway = (path: string, json: unknown) =>
  mesh.fetch(`/services/${path}`, { token: mesh.operatorToken, json })

describe('esbuild', () => {
  it('gives each of many callers at once its own result, from a cold start', async () => {
    const numbers = Array.from({ length: 12 }, (_, at) => at)
    const results = await Promise.all(numbers.map((n) => ESBUILD.transform(`let n: number = ${n}`)))
    expect(results.map(({ code }) => code)).toEqual(numbers.map((n) => `let n = ${n};\n`))
  })

  it('takes options, and gives a source map and warnings', async () => {
    const options = { loader: 'tsx', jsxFactory: 'h', minify: true, sourcemap: true }
    const { code, map, warnings } = await ESBUILD.transform('f(<b />, x === -0)', options)
    expect(code).toBe('f(h("b",null),x===-0);\n')
    expect(JSON.parse(map).sourcesContent).toEqual(['f(<b />, x === -0)'])
    expect(warnings).toMatchObject([{ line: 1, column: 16 }])
  })

  it('bundles in-memory files into a module that runs', async () => {
    const { code, css } = await ESBUILD.bundle({
      entry: './src/main.ts',
      external: ['node:*'],
      loader: { '.svg': 'text' },
      files: {
        'src/main.ts': `import { sep } from 'node:path/posix'; import { twice } from './lib/index.js'
          import data from '../data.json'; import one from 'one'; import icon from './icon.svg'
          import './look.css'; export default [sep, twice(data.n), one, icon]`,
        'src\\lib\\index.ts': '\uFEFFexport const twice = (n: number) => n * 2\r\n',
        'src/icon.svg': '<svg/>',
        'src/look.css': 'a { background: url(a.png) }',
        '/data.json': '{"n": 21}',
        'node_modules/one/index.js': 'module.exports = 1',
      },
    })
    expect((await load(code)).default).toEqual(['/', 42, 1, '<svg/>'])
    expect(css).toContain('url(a.png)')
  })

  it('places an error by line and column, counting characters', async () => {
    expect(await problemOf(ESBUILD.transform('ok()\nlet é = "ü" +;'))).toMatchObject({
      ...{ code: 'validation_error', line: 2, column: 14 },
      message: 'code:2:14: Unexpected ";"',
    })
    const files = { 'a.ts': "import './b'", 'b.ts': "\n import 'left-pad'" }
    expect(await problemOf(ESBUILD.bundle({ entry: 'a.ts', files }))).toMatchObject({
      ...{ file: 'b.ts', line: 2, column: 9 },
      message: expect.stringContaining('Add it to `files` or `external`'),
    })
  })

  it('refuses a missing entry, an address, and an option that it does not have', async () => {
    for (const call of [
      () => ESBUILD.bundle({ entry: 'none.ts', files: {} }),
      () =>
        ESBUILD.bundle({ entry: 'a.js', files: { 'a.js': "import 'http://127.0.0.1:1/a.js'" } }),
      () => ESBUILD.bundle({ entry: 'a.js', files: { 'a.js': '', './a.js': '' } }),
      () => ESBUILD.transform('', { target: 'es1999' }),
      () => ESBUILD.transform('', { plugins: [] }),
    ]) {
      expect(await problemOf(call()), String(call)).toMatchObject({ code: 'validation_error' })
    }
  })

  it('goes on working after source that is nested beyond its stack', async () => {
    const deep = await problemOf(ESBUILD.transform('['.repeat(200_000)))
    expect(deep).toMatchObject({ code: 'validation_error' })
    expect((await ESBUILD.transform('1 as 1')).code).toBe('1;\n')
  })

  it('answers through the gateway', async () => {
    const reply = await viaGateway('esbuild/api/transform', { code: 'f(1 as 1)' })
    expect(await reply.json()).toEqual({ code: 'f(1);\n', warnings: [] })
    const refused = await viaGateway('esbuild/api/transform', { code: '(' })
    expect([refused.status, (await refused.json()).column]).toEqual([422, 2])
  })
})

describe('mdx', () => {
  const page = '---\ntitle: Café\ntags: [a, b]\n---\n\n# {frontmatter.title}\n'
  const frontmatter = { title: 'Café', tags: ['a', 'b'] }

  it('compiles to code that renders, and that exports the front matter', async () => {
    const { code } = await MDX.compile(page, { outputFormat: 'function-body' })
    const jsx = (tag, { children }) => [tag, children]
    const module = new Function(code)({ jsx, jsxs: jsx })
    expect([module.default({}), module.frontmatter]).toEqual([['h1', 'Café'], frontmatter])
  })

  it('reads a file however it was saved', async () => {
    const utf16 = new Uint8Array(Buffer.from(`\uFEFF${page}`, 'utf16le'))
    const latin = new Uint8Array(Buffer.from(page, 'latin1'))
    for (const source of [
      page,
      `\uFEFF${page.replaceAll('\n', '\r\n')}`,
      page.replaceAll('\n', '\r'),
      { bytes: utf16 },
      { bytes: utf16.subarray(2) },
      { bytes: latin, encoding: 'windows-1252' },
    ]) {
      expect(await MDX.html(source)).toEqual({ html: '<h1>Café</h1>', frontmatter })
    }
    expect(await problemOf(MDX.html({ bytes: latin }))).toMatchObject({
      ...{ line: 2, column: 11 },
      message: expect.stringContaining('`encoding`'),
    })
  })

  it('tells front matter from a horizontal rule', async () => {
    expect(await MDX.frontmatter(page)).toEqual({ frontmatter, body: '\n# {frontmatter.title}\n' })
    for (const body of ['', '---\n\nText\n', '---\n\nText\n\n---\n']) {
      expect(await MDX.frontmatter(body)).toEqual({ frontmatter: {}, body })
    }
  })

  it("renders GitHub's extensions, and marks components for the page to fill in", async () => {
    const { html } = await MDX.html('| a |\n|-|\n| ~~b~~ |\n\n<Note kind="tip" n={2}>Hi</Note>')
    expect(html).toContain('<td><del>b</del></td>')
    expect(html).toContain('<div data-component="Note" data-kind="tip" data-n="2">')
  })

  it.each(['mdx', 'md'])('leaves no script in HTML made from %s', async (format) => {
    const source = [
      '<script>alert(1)</script>',
      '<img src="x" onerror="alert(1)" />',
      '[a](javascript:alert(1)) <a href="javascript:alert(1)">b</a>',
      '<iframe src="https://example.com"></iframe>',
    ].join('\n\n')
    const { html } = await MDX.html(source, { format })
    expect(html).toContain('<img src="x">')
    expect(html).not.toMatch(/alert|script|iframe/)
  })

  it('keeps a value of the front matter as text', async () => {
    const { html } = await MDX.html(
      '---\nt: <b>x</b>\n---\n{frontmatter.t}{frontmatter.constructor}',
    )
    expect(html).toBe('&#x3C;b>x&#x3C;/b>')
  })

  it.each([
    ['an expression', '---\na: 1\n---\n\nText {1 +}', 5, 10],
    ['an unclosed tag', '---\na: 1\n---\n\n<Note>\n\nText', 5, 1],
    ['front matter', '---\na: 1\na: 2\n---\n', 3, 1],
    ['unclosed front matter', '---\na: 1\n', 1, 4],
    ['code that HTML cannot run', '\nHi {fetch("x")}', 2, 4],
  ])('places an error in %s by its line in the whole file', async (_, source, line, column) => {
    expect(await problemOf(MDX.html(source))).toMatchObject({
      code: 'validation_error',
      line,
      column,
    })
  })

  it('answers through the gateway', async () => {
    const reply = await viaGateway('mdx/api/html', { source: page })
    expect(await reply.json()).toEqual({ html: '<h1>Café</h1>', frontmatter })
  })
})
