import { storeProject } from './store/test/project.ts'

// The folders have their own.
export default storeProject('tenant-object', '*.test.ts')
