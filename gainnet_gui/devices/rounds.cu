// One round of raising labels, in doubles. Each node pulls from its incoming arcs, so no two threads write one
// cell and no atomics are needed. `lanes` neighbouring threads share a node's arcs, which keeps reads coalesced.

// `offer` is a node's label if it rose in the last round, and otherwise -1.
extern "C" __global__ void gather(
    const long long* start, const int* tail, const double* capacity, const double* gain, const double* offer,
    double* lane_best, int* lane_slot, long long nodes, long long lanes)
{
    long long thread = (long long)blockIdx.x * blockDim.x + threadIdx.x;
    long long node = thread / lanes;
    if (node >= nodes) return;
    double best = -1.0;
    int best_slot = -1;
    for (long long slot = start[node] + thread % lanes; slot < start[node + 1]; slot += lanes) {
        double amount = offer[tail[slot]];
        if (amount < 0.0) continue;
        double limit = capacity[slot];
        double arriving = gain[slot] * (amount < limit ? amount : limit);
        if (limit > 0.0 && arriving > best) {
            best = arriving;
            best_slot = (int)slot;
        }
    }
    lane_best[thread] = best;
    lane_slot[thread] = best_slot;
}

// `floor` is a label at or below which a node has nothing to offer. `rose` counts as true if any thread sets it.
extern "C" __global__ void commit(
    const double* lane_best, const int* lane_slot, const unsigned char* closed, double* label, int* pred,
    double* offer, int* rose, long long nodes, long long lanes, long long terminal, double margin, double floor)
{
    long long node = (long long)blockIdx.x * blockDim.x + threadIdx.x;
    if (node >= nodes) return;
    long long best = node * lanes;
    for (long long lane = best + 1; lane < (node + 1) * lanes; ++lane) {
        if (lane_best[lane] > lane_best[best]) best = lane;
    }
    offer[node] = -1.0;
    if (closed[node] || lane_slot[best] < 0 || !(lane_best[best] > label[node] * margin)) return;
    label[node] = lane_best[best];
    pred[node] = lane_slot[best];
    if (node != terminal && lane_best[best] > floor) {
        offer[node] = lane_best[best];
        *rose = 1;
    }
}
