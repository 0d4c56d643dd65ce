import { platform } from '../../../contracts/entities/platform.ts'
import { groupOf } from '../ambient.ts'

export const { Workflow, Integration, Agent } = groupOf(platform)
