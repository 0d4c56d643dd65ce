import { identity } from '../../../contracts/entities/identity.ts'
import { groupOf } from '../ambient.ts'

export const { User, ApiKey } = groupOf(identity)
