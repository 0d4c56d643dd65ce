import { RPC } from '../../mesh/index.ts'

// Loaded at the first call, so that the compiler adds nothing to the start of a mesh.
export default RPC(async () => (await import('./handlers.ts')).handlers, {
  name: 'mdx',
  description: 'Compiles MDX, reads its front matter and renders it as HTML.',
})
