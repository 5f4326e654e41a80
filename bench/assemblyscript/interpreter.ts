// AssemblyScript has no closures, so each is an object with a virtual method.
let state: i64 = 7;

function random(below: i32): i32 {
  state = (state * 48271) % 2147483647;
  return <i32>(state % below);
}

abstract class Code {
  abstract run(registers: StaticArray<i64>): i64;
}

class Constant extends Code {
  constructor(readonly value: i64) {
    super();
  }
  run(_registers: StaticArray<i64>): i64 {
    return this.value;
  }
}

class Register extends Code {
  constructor(readonly index: i32) {
    super();
  }
  run(registers: StaticArray<i64>): i64 {
    return registers[this.index];
  }
}

class Plus extends Code {
  constructor(
    readonly a: Code,
    readonly b: Code,
  ) {
    super();
  }
  run(registers: StaticArray<i64>): i64 {
    return this.a.run(registers) + this.b.run(registers);
  }
}

class Mix extends Code {
  constructor(
    readonly a: Code,
    readonly b: Code,
  ) {
    super();
  }
  run(registers: StaticArray<i64>): i64 {
    return (this.a.run(registers) * 3) ^ this.b.run(registers);
  }
}

class IfEven extends Code {
  constructor(
    readonly test: Code,
    readonly yes: Code,
    readonly no: Code,
  ) {
    super();
  }
  run(registers: StaticArray<i64>): i64 {
    return (this.test.run(registers) & 1) === 0 ? this.yes.run(registers) : this.no.run(registers);
  }
}

class Assign extends Code {
  constructor(
    readonly index: i32,
    readonly value: Code,
  ) {
    super();
  }
  run(registers: StaticArray<i64>): i64 {
    const result = this.value.run(registers) & 65535;
    registers[this.index] = result;
    return result;
  }
}

function generate(depth: i32): Code {
  if (depth === 0) return random(3) === 0 ? <Code>new Constant(random(100)) : <Code>new Register(random(8));
  const kind = random(6);
  const first = generate(depth - 1);
  if (kind < 2) return new Plus(first, generate(depth - 1));
  if (kind < 4) return new Mix(first, generate(depth - 1));
  if (kind === 5) return new Assign(random(8), first);
  const yes = generate(depth - 1);
  return new IfEven(first, yes, generate(depth - 1));
}

export function main(n: i32): i64 {
  const program = generate(7);
  const registers = new StaticArray<i64>(8).fill(1);
  let total: i64 = 0;
  for (let round = 0; round < n; round++) {
    registers[0] = round;
    total += program.run(registers) & 255;
  }
  return total;
}
