import { digest, makeRandom, measure } from "../common.mjs";

class Automaton {
  constructor(state, rules) {
    this.state = state;
    this.rules = rules;
  }
  move() {
    return this.rules.output(this.state);
  }
  observe(seen) {
    return new Automaton(this.rules.next(this.state, seen), this.rules);
  }
}

const same = (move) => move;
const constant = (move) => new Automaton(move, { output: same, next: same });
const grudger = (patience) =>
  new Automaton(patience, { output: (left) => left > 0, next: (left, seen) => (seen ? left : left - 1) });

const STRATEGIES = [
  constant(true),
  constant(false),
  new Automaton(true, { output: same, next: (_state, seen) => seen }),
  new Automaton(true, { output: same, next: (state, seen) => (seen ? state : !state) }),
  grudger(1),
  grudger(3),
  new Automaton(1, { output: (trust) => trust > 0.6, next: (trust, seen) => 0.75 * trust + (seen ? 0.25 : 0) }),
  new Automaton([true], {
    output: (recent) => 2 * recent.filter(same).length >= recent.length,
    next: (recent, seen) => [seen, ...recent].slice(0, 3),
  }),
];

class Account {
  balance = 0;
  add(amount) {
    this.balance += amount;
  }
}

function payoff(mine, theirs) {
  if (theirs) return mine ? 3 : 5;
  return mine ? 0 : 1;
}

function contest(first, second, firstAccount, secondAccount) {
  let a = first;
  let b = second;
  for (let rounds = 20; rounds > 0; rounds--) {
    const x = rounds === 11 ? !a.move() : a.move();
    const y = b.move();
    firstAccount.add(payoff(x, y));
    secondAccount.add(payoff(y, x));
    a = a.observe(y);
    b = b.observe(x);
  }
}

const random = makeRandom(29);
const newcomer = () => STRATEGIES[random(STRATEGIES.length)];

function shuffled(members) {
  for (let i = 1; i < members.length; i++) {
    const j = random(i + 1);
    [members[i], members[j]] = [members[j], members[i]];
  }
  return members;
}

function imitate(members, scores) {
  return members.map((member, i) => {
    const j = random(members.length);
    if (random(8) === 0) return newcomer();
    return scores[j] > scores[i] ? members[j] : member;
  });
}

function playSeason(players) {
  const accounts = players.map(() => new Account());
  const draw = shuffled(players.map((_, i) => i));
  for (let seat = 0; seat < draw.length; seat += 2) {
    const i = draw[seat];
    const j = draw[seat + 1];
    contest(players[i], players[j], accounts[i], accounts[j]);
  }
  return accounts.map((account) => account.balance);
}

measure((seasons) => {
  let players = Array.from({ length: 100 }, newcomer);
  let sum = 0;
  for (let season = 0; season < seasons; season++) {
    const scores = playSeason(players);
    players = shuffled(imitate(players, scores));
    sum = scores.reduce(digest, sum);
  }
  return sum;
});
