import { digest, measure } from "../common.mjs";

const INFINITY = 100000;

function alphaBeta(game, position, depth, alpha, beta) {
  const choices = depth === 0 ? [] : game.moves(position);
  if (choices.length === 0) return game.score(position);
  let best = alpha;
  for (const move of choices) {
    const value = -alphaBeta(game, game.play(position, move), depth - 1, -beta, -best);
    if (value >= beta) return value;
    best = Math.max(best, value);
  }
  return best;
}

function selfPlay(game, position, depth, turns) {
  const choices = game.moves(position);
  if (turns === 0 || choices.length === 0) return [];
  const costs = choices.map((move) => alphaBeta(game, game.play(position, move), depth, -INFINITY, INFINITY));
  const move = choices[costs.indexOf(Math.min(...costs))];
  return [move, ...selfPlay(game, game.play(position, move), depth, turns - 1)];
}

function transfer(pits, from, to, stones) {
  pits[from] -= stones;
  pits[to] += stones;
}

const mancala = {
  start(round) {
    return { pits: Array.from({ length: 14 }, (_, i) => (i % 7 === 6 ? 0 : 2 + ((round + i * i) % 5))), side: 0 };
  },
  moves: ({ pits, side }) => [0, 1, 2, 3, 4, 5].map((i) => side + i).filter((pit) => pits[pit] > 0),
  play({ pits: before, side }, pit) {
    const pits = before.slice();
    const stones = pits[pit];
    const end = (pit + stones) % 14;
    for (let i = 1; i <= stones; i++) transfer(pits, pit, (pit + i) % 14, 1);
    if (end >= side && end < side + 6 && pits[end] === 1) transfer(pits, 12 - end, side + 6, pits[12 - end]);
    return { pits, side: 7 - side };
  },
  score: ({ pits, side }) => pits[side + 6] - pits[13 - side],
};

const chomp = {
  start: (round) => Array(3).fill(4 + (round % 3)),
  moves(bar) {
    const bites = [];
    for (let row = 0; row < bar.length; row++) {
      for (let column = 0; column < bar[row]; column++) bites.push({ row, column });
    }
    return bites.slice(1);
  },
  play: (bar, { row, column }) => bar.map((width, i) => (i < row ? width : Math.min(width, column))),
  score(bar) {
    const squares = bar.reduce((a, b) => a + b);
    return squares === 1 ? -100 : squares % 5;
  },
};

function playBoth(round) {
  const bites = selfPlay(chomp, chomp.start(round), 3, 20);
  return [...selfPlay(mancala, mancala.start(round), 3, 20), ...bites.map(({ row, column }) => 10 * row + column)];
}

measure((rounds) => {
  let sum = 0;
  for (let round = 0; round < rounds; round++) sum = playBoth(round).reduce(digest, sum);
  return sum;
});
