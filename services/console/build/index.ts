// Builds the app and the docs into dist/, each only if something that it was made from has changed.
import { join } from 'node:path'
import { buildOnce, filesUnder } from './cache.ts'

const service = join(import.meta.dirname, '..')
const root = join(service, '../..')
const tools = [join(root, 'pnpm-lock.yaml'), ...filesUnder(import.meta.dirname)]
const docs = join(root, 'docs')

await Promise.all([
  buildOnce(join(service, 'dist/app'), [...tools, ...filesUnder(join(service, 'app'))], (outDir) =>
    import('./app.ts').then(({ buildApp }) => buildApp(join(service, 'app'), outDir)),
  ),
  buildOnce(join(service, 'dist/docs'), [...tools, ...filesUnder(docs)], (outDir) =>
    import('./docs.ts').then(({ buildDocs }) => buildDocs(docs, outDir)),
  ),
])
