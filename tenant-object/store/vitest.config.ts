import { storeProject } from './test/project.ts'

export default storeProject('store')
