import { digest, makeRandom, measure } from "../common.mjs";

class Heap {
  items = [];
  constructor(less) {
    this.less = less;
  }
  get size() {
    return this.items.length;
  }
  add(item) {
    const { items, less } = this;
    let i = items.length;
    while (i > 0 && less(item, items[(i - 1) >> 1])) {
      items[i] = items[(i - 1) >> 1];
      i = (i - 1) >> 1;
    }
    items[i] = item;
  }
  take() {
    const { items, less } = this;
    const least = items[0];
    const item = items.pop();
    if (items.length === 0) return least;
    let i = 0;
    for (let child = 1; child < items.length; child = 2 * i + 1) {
      if (child + 1 < items.length && less(items[child + 1], items[child])) child++;
      if (!less(items[child], item)) break;
      items[i] = items[child];
      i = child;
    }
    items[i] = item;
    return least;
  }
}

const random = makeRandom(17);
const minutes = (most) => most * (random(4096) / 4096);
const admit = (id) => ({ id, urgency: random(4), arrival: minutes(720), treatment: 2 + minutes(24) });

function simulate(patients, doctors) {
  const agenda = new Heap((a, b) => a.time < b.time || (a.time === b.time && a.id < b.id));
  const waiting = new Heap((a, b) => a.urgency > b.urgency || (a.urgency === b.urgency && a.id < b.id));
  for (const patient of patients) agenda.add({ time: patient.arrival, id: patient.id, patient });
  const waits = [];
  let free = doctors;
  while (agenda.size > 0) {
    const { time, patient } = agenda.take();
    if (patient) waiting.add(patient);
    else free++;
    for (; free > 0 && waiting.size > 0; free--) {
      const { id, urgency, arrival, treatment } = waiting.take();
      agenda.add({ time: time + treatment, id, patient: null });
      waits.push({ urgency, wait: time - arrival });
    }
  }
  return waits;
}

function median(values) {
  const heap = new Heap((a, b) => a < b);
  for (const value of values) heap.add(value);
  for (let i = 0; i < values.length >> 1; i++) heap.take();
  return heap.take();
}

function review(day) {
  const patients = Array.from({ length: 500 }, (_, id) => admit(id));
  const waits = simulate(patients, 7 + (day % 5));
  const waitsAt = (level) => waits.filter(({ urgency }) => urgency === level).map(({ wait }) => wait);
  return [0, 1, 2, 3].map((level) => Math.trunc(60 * median(waitsAt(level)))).reduce(digest, 0);
}

measure((days) => Array.from({ length: days }, (_, day) => review(day)).reduce(digest, 0));
