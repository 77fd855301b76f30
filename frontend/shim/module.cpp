extern "C" void looprank_shim() {}
