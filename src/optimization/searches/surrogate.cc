#include "optimization/searches/surrogate.h"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "optimization/searches/minimizer.h"

namespace coldfield::optimization {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// A model of values that have mean 0 and standard deviation 1, at the columns of `points_`.
class Surrogate::Fit {
 public:
  Fit(MatrixXd points, VectorXd values) : points_(std::move(points)), values_(std::move(values)) {}
  virtual ~Fit() = default;

  // Without a variance of its own, a model is trusted at the samples, and to its error away from
  // them.
  virtual Prediction predict(const VectorXd& point) const {
    const double nearest = (points_.colwise() - point).colwise().norm().minCoeff();
    return {mean_at(point), error_ * std::min(1.0, nearest / spacing())};
  }

  virtual double correlation(const VectorXd& offset) const {
    return std::exp(-offset.squaredNorm() / std::pow(spacing() / 2, 2));
  }

  double error() const { return error_; }

 protected:
  virtual double mean_at(const VectorXd& point) const = 0;

  Index size() const { return values_.size(); }
  double spacing() const {
    return std::pow(static_cast<double>(size()), -1 / static_cast<double>(points_.rows()));
  }
  double rms(const VectorXd& errors) const {
    return errors.norm() / std::sqrt(static_cast<double>(size()));
  }

  MatrixXd points_;
  VectorXd values_;
  double error_ = 0;
};

namespace {

// Specht's generalized regression network: a mean weighted by Gaussians. Their width is the one
// with the least leave-one-out error.
class Grnn : public Surrogate::Fit {
 public:
  Grnn(MatrixXd points, VectorXd values) : Fit(std::move(points), std::move(values)) {
    error_ = HUGE_VAL;
    for (int step = 0; step < 25; ++step) {
      const double width = 0.01 * std::pow(1.25, step);
      VectorXd errors(size());
      for (Index i = 0; i < size(); ++i) errors[i] = mean(points_.col(i), width, i) - values_[i];
      if (rms(errors) >= error_) continue;
      error_ = rms(errors);
      width_ = width;
    }
  }

 private:
  double mean_at(const VectorXd& point) const override { return mean(point, width_, -1); }

  double mean(const VectorXd& point, double width, Index left_out) const {
    Eigen::ArrayXd squares = (points_.colwise() - point).colwise().squaredNorm();
    if (left_out >= 0) squares[left_out] = 1e6;
    const Eigen::ArrayXd weights = ((squares.minCoeff() - squares) / (2 * width * width)).exp();
    return (weights * values_.array()).sum() / weights.sum();
  }

  double width_ = 1;
};

// Least squares. The slight ridge gives it a solution with fewer samples than terms.
class Quadratic : public Surrogate::Fit {
 public:
  Quadratic(MatrixXd points, VectorXd values) : Fit(std::move(points), std::move(values)) {
    MatrixXd basis(terms(points_.col(0)).size(), size());
    for (Index i = 0; i < size(); ++i) basis.col(i) = terms(points_.col(i));
    MatrixXd normal = basis * basis.transpose();
    normal.diagonal().array() += size() > basis.rows() ? 1e-10 : 1e-4;
    const MatrixXd inverse = Eigen::LLT<MatrixXd>(normal).solve(basis);
    coefficients_ = inverse * values_;
    VectorXd errors(size());
    for (Index i = 0; i < size(); ++i) {
      const double leverage = basis.col(i).dot(inverse.col(i));
      errors[i] = (basis.col(i).dot(coefficients_) - values_[i]) / std::max(1 - leverage, 1e-12);
    }
    error_ = rms(errors);
  }

 private:
  static VectorXd terms(const VectorXd& point) {
    const auto factor = [&](Index i) { return i == point.size() ? 1 : 2 * point[i] - 1; };
    VectorXd products((point.size() + 1) * (point.size() + 2) / 2);
    for (Index i = 0, next = 0; i <= point.size(); ++i) {
      for (Index j = 0; j <= i; ++j) products[next++] = factor(i) * factor(j);
    }
    return products;
  }

  double mean_at(const VectorXd& point) const override { return coefficients_.dot(terms(point)); }

  VectorXd coefficients_;
};

// A Gaussian process with a constant mean and Matérn's 5/2 kernel. A length for each variable and
// the noise are those of the greatest likelihood.
class Kriging : public Surrogate::Fit {
 public:
  Kriging(MatrixXd points, VectorXd values) : Fit(std::move(points), std::move(values)) {
    const std::size_t count = points_.rows() + 1;
    Minimizer minimizer(NLOPT_LN_BOBYQA, count,
                        [this](const auto& settings, double*) { return misfit(settings); });
    misfit(minimizer.run(std::vector<double>(count, 0.5), 0.2, 0.01, 20 * static_cast<int>(count)));
    const MatrixXd inverse = factors_.solve(MatrixXd::Identity(size(), size()));
    error_ = rms(weights_.cwiseQuotient(inverse.diagonal()));
  }

  Surrogate::Prediction predict(const VectorXd& point) const override {
    const VectorXd likeness = correlations(point);
    const double explained = factors_.matrixL().solve(likeness).squaredNorm();
    return {level_ + likeness.dot(weights_), std::sqrt(variance_ * std::max(0.0, 1 - explained))};
  }

  double correlation(const VectorXd& offset) const override {
    return kernel(offset.cwiseProduct(inverse_lengths_).norm());
  }

 private:
  static double kernel(double distance) {
    const double s = std::sqrt(5.0) * distance;
    return (1 + s + s * s / 3) * std::exp(-s);
  }

  VectorXd correlations(const VectorXd& point) const {
    const VectorXd scaled = point.cwiseProduct(inverse_lengths_);
    VectorXd likeness(size());
    for (Index i = 0; i < size(); ++i) likeness[i] = kernel((scaled_.col(i) - scaled).norm());
    return likeness;
  }

  double mean_at(const VectorXd& point) const override { return predict(point).mean; }

  // Fits with these settings, each from 0 to 1, and gives minus twice the log of their probability.
  double misfit(const std::vector<double>& settings) {
    inverse_lengths_.resize(points_.rows());
    double prior = 0;  // Against extreme lengths, which few samples cannot rule out.
    for (Index i = 0; i < points_.rows(); ++i) {
      inverse_lengths_[i] = 1 / (0.03 * std::pow(1000, settings[i]));
      prior += std::pow((settings[i] - 0.5) / 0.25, 2);
    }
    scaled_ = inverse_lengths_.asDiagonal() * points_;
    MatrixXd matrix = MatrixXd::Zero(size(), size());
    for (Index j = 0; j < size(); ++j) {
      for (Index i = j; i < size(); ++i)
        matrix(i, j) = kernel((scaled_.col(i) - scaled_.col(j)).norm());
    }
    matrix.diagonal().array() += 1e-10 * std::pow(1e9, settings.back());
    factors_.compute(matrix);
    const VectorXd of_ones = factors_.solve(VectorXd(VectorXd::Ones(size())));
    level_ = of_ones.dot(values_) / of_ones.sum();
    const VectorXd residuals = values_.array() - level_;
    weights_ = factors_.solve(residuals);
    variance_ = std::max(residuals.dot(weights_) / static_cast<double>(size()), 1e-300);
    return static_cast<double>(size()) * std::log(variance_) +
           2 * factors_.matrixLLT().diagonal().array().log().sum() + prior;
  }

  VectorXd inverse_lengths_;
  MatrixXd scaled_;
  Eigen::LLT<MatrixXd> factors_;
  VectorXd weights_;
  double level_ = 0;
  double variance_ = 1;
};

VectorXd as_vector(const std::vector<double>& values) {
  return Eigen::Map<const VectorXd>(values.data(), static_cast<Index>(values.size()));
}

}  // namespace

Surrogate::Surrogate(const std::string& kind, const Samples& samples) {
  VectorXd values = as_vector(samples.values);
  MatrixXd points(samples.points.front().size(), values.size());
  for (Index i = 0; i < values.size(); ++i) points.col(i) = as_vector(samples.points[i]);
  mean_ = values.mean();
  values.array() -= mean_;
  spread_ = values.norm() / std::sqrt(static_cast<double>(values.size()));
  if (spread_ > 0) values /= spread_;

  if (kind == "kriging") fit_ = std::make_shared<Kriging>(points, values);
  if (kind == "quadratic") fit_ = std::make_shared<Quadratic>(points, values);
  if (kind == "GRNN") fit_ = std::make_shared<Grnn>(points, values);
}

Surrogate::Prediction Surrogate::operator()(const Point& point) const {
  const Prediction standard = fit_->predict(as_vector(point));
  return {mean_ + spread_ * standard.mean, spread_ * standard.deviation};
}

double Surrogate::correlation(const Point& a, const Point& b) const {
  return fit_->correlation(as_vector(a) - as_vector(b));
}

double Surrogate::cross_validated_error() const {
  return fit_->error();
}

}  // namespace coldfield::optimization
