#include "core/dynamics/thrifty_gmres.hpp"

#include <sunlinsol/sunlinsol_spgmr.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <new>
#include <utility>

namespace gibbsflow {
namespace {

class ThriftyGmres {
 public:
  ThriftyGmres(N_Vector like, SUNContext context)
      : gmres_(SUNLinSol_SPGMR(like, SUN_PREC_LEFT, depth, context), SUNLinSolFree),
        rough_(N_VClone(like), N_VDestroy) {
    if (!gmres_ || !rough_) throw std::bad_alloc();
  }

  static ThriftyGmres& of(SUNLinearSolver solver) { return *static_cast<ThriftyGmres*>(solver->content); }
  SUNLinearSolver gmres() const { return gmres_.get(); }

  int setPreconditioner(void* data, SUNPSetupFn setup, SUNPSolveFn apply) {
    data_ = data;
    prepare_ = setup;
    precondition_ = apply;
    return SUNLinSolSetPreconditioner(
        gmres(), this, [](void* self) { return static_cast<ThriftyGmres*>(self)->prepare(); },
        [](void* self, N_Vector given, N_Vector solved, double tolerance, int side) {
          return static_cast<ThriftyGmres*>(self)->precondition(given, solved, tolerance, side);
        });
  }

  int setWeights(N_Vector left, N_Vector right) {
    weights_ = left;
    return SUNLinSolSetScalingVectors(gmres(), left, right);
  }

  int solve(N_Vector answer, N_Vector given, double tolerance) {
    constexpr double roughShare = 0.25;  // of Newton's tolerance, for the error of a rough answer
    constexpr double mostMiss = 0.05;    // with a poorer preconditioner, Newton's test of convergence means little
    constexpr double doubtPerSolve = 1.3;
    constexpr double leastMiss = 1e-3;
    if (const int fault = precondition_(data_, given, rough_.get(), tolerance, SUN_PREC_LEFT); fault != 0)
      return fault < 0 ? SUNLS_PSOLVE_FAIL_UNREC : SUNLS_PSOLVE_FAIL_REC;
    const double newton = tolerance / thriftyGmresShare;
    const double size = lengthOf(rough_.get());
    if (miss_ <= mostMiss && miss_ * size <= roughShare * newton) {
      miss_ *= doubtPerSolve;
      N_VScale(1, rough_.get(), answer);
      return SUNLS_SUCCESS;
    }
    roughIsNext_ = true;
    SUNLinSolSetZeroGuess(gmres(), SUNTRUE);
    const int outcome = SUNLinSolSolve(gmres(), nullptr, answer, given, tolerance);
    N_VLinearSum(1, answer, -1, rough_.get(), rough_.get());
    miss_ = outcome == SUNLS_SUCCESS ? std::max(lengthOf(rough_.get()) / size, leastMiss) : HUGE_VAL;
    return outcome;
  }

 private:
  static constexpr int depth = 30;

  double lengthOf(N_Vector vector) const {
    return N_VWrmsNorm(vector, weights_) * std::sqrt(static_cast<double>(N_VGetLength(vector)));
  }

  int prepare() const { return prepare_(data_); }

  /// GMRES begins by preconditioning what it was given, which has been done.
  int precondition(N_Vector given, N_Vector solved, double tolerance, int side) {
    if (!std::exchange(roughIsNext_, false)) return precondition_(data_, given, solved, tolerance, side);
    N_VScale(1, rough_.get(), solved);
    return 0;
  }

  std::unique_ptr<_generic_SUNLinearSolver, int (*)(SUNLinearSolver)> gmres_;
  std::unique_ptr<_generic_N_Vector, void (*)(N_Vector)> rough_;
  N_Vector weights_ = nullptr;
  void* data_ = nullptr;
  SUNPSetupFn prepare_ = nullptr;
  SUNPSolveFn precondition_ = nullptr;
  double miss_ = 1;  // the relative error expected of a rough answer
  bool roughIsNext_ = false;
};

}  // namespace

SUNLinearSolver newThriftyGmres(N_Vector like, SUNContext context) {
  auto content = std::make_unique<ThriftyGmres>(like, context);
  SUNLinearSolver solver = SUNLinSolNewEmpty(context);
  if (solver == nullptr) throw std::bad_alloc();
  solver->content = content.release();
  _generic_SUNLinearSolver_Ops& ops = *solver->ops;
  ops.gettype = [](SUNLinearSolver) { return SUNLINEARSOLVER_ITERATIVE; };
  ops.setatimes = [](SUNLinearSolver self, void* data, SUNATimesFn multiply) {
    return SUNLinSolSetATimes(ThriftyGmres::of(self).gmres(), data, multiply);
  };
  ops.setpreconditioner = [](SUNLinearSolver self, void* data, SUNPSetupFn prepare, SUNPSolveFn precondition) {
    return ThriftyGmres::of(self).setPreconditioner(data, prepare, precondition);
  };
  ops.setscalingvectors = [](SUNLinearSolver self, N_Vector left, N_Vector right) {
    return ThriftyGmres::of(self).setWeights(left, right);
  };
  ops.initialize = [](SUNLinearSolver self) { return SUNLinSolInitialize(ThriftyGmres::of(self).gmres()); };
  ops.setup = [](SUNLinearSolver self, SUNMatrix none) { return SUNLinSolSetup(ThriftyGmres::of(self).gmres(), none); };
  ops.solve = [](SUNLinearSolver self, SUNMatrix, N_Vector answer, N_Vector given, double tolerance) {
    return ThriftyGmres::of(self).solve(answer, given, tolerance);
  };
  ops.numiters = [](SUNLinearSolver self) { return SUNLinSolNumIters(ThriftyGmres::of(self).gmres()); };
  ops.free = [](SUNLinearSolver self) {
    const std::unique_ptr<ThriftyGmres> owned(&ThriftyGmres::of(self));
    SUNLinSolFreeEmpty(self);
    return 0;
  };
  return solver;
}

}  // namespace gibbsflow
