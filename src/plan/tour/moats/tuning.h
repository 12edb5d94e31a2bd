/* What trades time for a tighter moat bound. Any value of any of these gives a true bound. */
#pragma once

/* Subgradient steps, on spanning trees and then on the Reeb graph. A stride is the share by which a
 * step aims to raise the bound. It shrinks after so many steps without a gain. Longer strides and
 * more patience reach a higher bound, later. */
enum { TREE_ROUNDS = 200, TREE_PATIENCE = 8, STRIDE_PATIENCE = 3 };
#define TREE_STRIDE 0.2
#define FIRST_STRIDE 0.04
#define LAST_STRIDE 0.002
#define STRIDE_DECAY 0.7
#define MOMENTUM 0.8

/* The front grows this much higher than the last tree did. Less is faster, but may cut a tree
 * short. */
#define TOP_HEADROOM 1.1
