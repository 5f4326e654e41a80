// AssemblyScript has no closures, so a stream and the thunk for its rest are one object.
abstract class Stream {
  constructor(readonly head: i64) {}
  abstract rest(): Stream;
}

class From extends Stream {
  rest(): Stream {
    return new From(this.head + 1);
  }
}

class Sifted extends Stream {
  constructor(
    readonly p: i64,
    readonly source: Stream,
  ) {
    super(source.head);
  }

  rest(): Stream {
    return sift(this.p, this.source.rest());
  }
}

class Sieve extends Stream {
  constructor(readonly source: Stream) {
    super(source.head);
  }

  rest(): Stream {
    return new Sieve(sift(this.head, this.source.rest()));
  }
}

function sift(p: i64, source: Stream): Stream {
  let s = source;
  while (s.head % p === 0) s = s.rest();
  return new Sifted(p, s);
}

export function main(n: i32): i64 {
  let primes: Stream = new Sieve(new From(2));
  for (let i = 0; i < n; i++) primes = primes.rest();
  return primes.head;
}
