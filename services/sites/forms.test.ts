import { expect, it } from 'vitest'
import { byAccept, byExtension, FORM_NAMES } from './forms.ts'

it.each([
  [null, 'text/html'],
  ['*/*', 'text/html'],
  ['text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8', 'text/html'],
  ['TEXT/MDX', 'text/mdx'],
  ['text/markdown, */*', 'text/markdown'],
  ['text/html;q=0.5, application/javascript', 'application/javascript'],
  ['text/html; q=0, text/*', 'text/mdx'],
  ['text/javascript;charset=utf-8', 'text/javascript'],
  ['image/png', undefined],
  ['*/*;q=0', undefined],
])('answers the Accept header %j with %j', (accept, type) => {
  expect(byAccept(accept, FORM_NAMES)?.type).toBe(type)
})

it('chooses only among the forms that a page has', () => {
  expect(byAccept('text/html, */*;q=0.1', ['module'])?.form).toBe('module')
})

it.each([
  ['/guide.html', { form: 'html', path: '/guide' }],
  ['/guide/index.mdx', { form: 'mdx', path: '/guide' }],
  ['/index.md', { form: 'mdx', type: 'text/markdown', path: '/' }],
  ['/v1.2.mjs', { form: 'module', path: '/v1.2' }],
])('reads the extension of %s', (path, choice) => {
  expect(byExtension(path)).toMatchObject(choice)
})
