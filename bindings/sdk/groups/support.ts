import { support } from '../../../contracts/entities/support.ts'
import { groupOf } from '../ambient.ts'

export const { Ticket } = groupOf(support)
