/** Why a value is being written. */

/** The program's own output. To show a polymorphic value, the printer may run its body. */
export const FOR_OUTPUT: u32 = 0;
/** The operand of `error`. A failure is being reported, so no more of the program may run. */
export const FOR_ERROR: u32 = 1;
/** Part of a message of the runtime's. It also shows what a box or a vector really holds, whatever a read would give. */
export const FOR_MESSAGE: u32 = 2;
