import { communication } from '../../../contracts/entities/communication.ts'
import { groupOf } from '../ambient.ts'

export const { Message } = groupOf(communication)
