// The evaluator's statements: declarations, branches and loops.
import type * as t from '@babel/types';
import type { Node } from '@babel/types';
import type { Evaluator } from './evaluate.js';
import { NOT_UNDERSTOOD } from './operations.js';

export interface Exit {
  by: 'return' | 'break' | 'continue';
  value?: unknown;
}

function runAll(evaluator: Evaluator, statements: Node[]): Exit | undefined {
  for (const statement of statements) {
    const exit = runStatement(evaluator, statement);
    if (exit) return exit;
  }
  return undefined;
}

function runLoop(evaluator: Evaluator, body: Node, advance: (round: number) => unknown): Exit | undefined {
  for (let round = 0; advance(round); round++) {
    const exit = runStatement(evaluator, body);
    if (exit?.by === 'break') break;
    if (exit?.by === 'return') return exit;
  }
  return undefined;
}

function runEach(evaluator: Evaluator, loop: t.ForInStatement | t.ForOfStatement): Exit | undefined {
  const collection = evaluator.value(loop.right);
  const items = loop.type === 'ForInStatement' ? Object.keys(collection ?? {}) : [...(collection as unknown[])];
  const target = loop.left.type === 'VariableDeclaration' ? loop.left.declarations[0]!.id : loop.left;
  return runLoop(evaluator, loop.body, (round) => {
    if (round < items.length) evaluator.assign(target, items[round]);
    return round < items.length;
  });
}

export function runStatement(evaluator: Evaluator, node: Node): Exit | undefined {
  evaluator.step();
  switch (node.type) {
    case 'BlockStatement':
      return runAll(evaluator, node.body);
    case 'VariableDeclaration':
      return runAll(evaluator, node.declarations);
    case 'VariableDeclarator':
      evaluator.assign(node.id, node.init ? evaluator.value(node.init) : undefined);
      return undefined;
    case 'ExpressionStatement':
      evaluator.value(node.expression);
      return undefined;
    case 'EmptyStatement':
    case 'FunctionDeclaration':
      return undefined;
    case 'IfStatement': {
      const branch = evaluator.value(node.test) ? node.consequent : node.alternate;
      return branch ? runStatement(evaluator, branch) : undefined;
    }
    case 'ReturnStatement':
      return { by: 'return', value: node.argument ? evaluator.value(node.argument) : undefined };
    case 'BreakStatement':
    case 'ContinueStatement':
      if (node.label) throw NOT_UNDERSTOOD;
      return { by: node.type === 'BreakStatement' ? 'break' : 'continue' };
    case 'WhileStatement':
      return runLoop(evaluator, node.body, () => evaluator.value(node.test));
    case 'ForStatement':
      if (node.init?.type === 'VariableDeclaration') runStatement(evaluator, node.init);
      else if (node.init) evaluator.value(node.init);
      return runLoop(evaluator, node.body, (round) => {
        if (round && node.update) evaluator.value(node.update);
        return !node.test || evaluator.value(node.test);
      });
    case 'ForInStatement':
    case 'ForOfStatement':
      return runEach(evaluator, node);
    default:
      throw NOT_UNDERSTOOD;
  }
}
