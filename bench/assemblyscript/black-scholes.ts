class Option {
  readonly spot: f64;
  readonly strike: f64;
  readonly rate: f64;
  readonly volatility: f64;
  readonly years: f64;
  readonly isCall: bool;

  constructor(i: i32) {
    this.spot = <f64>(80 + (i % 41));
    this.strike = <f64>(90 + (i % 23));
    this.rate = 0.01 * <f64>(1 + (i % 5));
    this.volatility = 0.05 * <f64>(2 + (i % 7));
    this.years = 0.25 * <f64>(1 + (i % 8));
    this.isCall = i % 2 === 0;
  }
}

function normal(x: f64): f64 {
  const k = 1 / (1 + 0.2316419 * abs(x));
  const high = 1.781477937 + k * (-1.821255978 + k * 1.330274429);
  const series = k * (0.31938153 + k * (-0.356563782 + k * high));
  const tail = 0.3989422804014327 * Math.exp(-0.5 * x * x) * series;
  return x < 0 ? tail : 1 - tail;
}

function price(option: Option): f64 {
  const spread = option.volatility * sqrt(option.years);
  const drift = (option.rate + 0.5 * option.volatility * option.volatility) * option.years;
  const d1 = (Math.log(option.spot / option.strike) + drift) / spread;
  const d2 = d1 - spread;
  const discounted = option.strike * Math.exp(-(option.rate * option.years));
  if (option.isCall) return option.spot * normal(d1) - discounted * normal(d2);
  return discounted * normal(-d2) - option.spot * normal(-d1);
}

function value(book: StaticArray<Option>): f64 {
  let total: f64 = 0;
  for (let i = 0, end = book.length; i < end; i++) total += price(book[i]);
  return total;
}

export function main(n: i32): i64 {
  const book = new StaticArray<Option>(1000);
  for (let i = 0; i < 1000; i++) book[i] = new Option(i);
  let total: f64 = 0;
  for (let round = 0; round < n; round++) total += value(book);
  return <i64>total;
}
