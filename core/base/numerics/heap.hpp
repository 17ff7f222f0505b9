#pragma once

namespace gibbsflow {

/// For a program to call once as it starts. It has the C library keep freed memory, and take new memory in huge pages.
/// A solve touches a few megabytes, and on a virtual machine their page faults can cost more than its arithmetic.
void prepareHeap();

}  // namespace gibbsflow
