package ampl

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
)

// passedOver is the key of an option that means nothing here, and so earns a warning.
const passedOver = "?"

// translate returns the option of Dikin's that one of Ipopt's or AMPL's stands for. Its key is empty if nothing needs doing.
func translate(k keyword) (keyword, error) {
	number, err := strconv.ParseFloat(fortranNumber(k.value), 64)
	switch k.key {
	case "maxit":
		return keyword{"max_iter", k.value}, nil
	case "max_cpu_time", "max_wall_time", "timelim", "timelimit":
		const longest = 1e9 // seconds; Ipopt writes 1e20 for none
		return keyword{"time_limit", strconv.FormatFloat(math.Min(number, longest), 'g', -1, 64)}, err
	case "print_level", "outlev":
		return keyword{"quiet", strconv.FormatBool(number == 0)}, err
	case "hessian_approximation":
		return keyword{"hessian", strings.Replace(k.value, "limited-memory", "lbfgs", 1)}, nil
	case "warm_start_init_point":
		if strings.EqualFold(k.value, "yes") { // a file's starting duals are always used
			return keyword{}, nil
		}
	case "option_file_name", "sb", "wantsol":
		return keyword{}, nil
	case "obj_scaling_factor":
		if number < 0 {
			return keyword{}, errors.New("a negative factor is not supported; change the objective's sense instead")
		}
	case "objno":
		if number != 1 {
			return keyword{}, errors.New("only the first objective can be chosen")
		}
		return keyword{}, nil
	}
	return keyword{key: passedOver}, nil
}

// fortranNumber rewrites a number such as 1d-8, as Ipopt's files often have them, and leaves any other value as it is.
func fortranNumber(value string) string {
	written := strings.Replace(strings.ToLower(value), "d", "e", 1)
	if _, err := strconv.ParseFloat(written, 64); err != nil {
		return value
	}
	return written
}

// isForeign reports an option of Ipopt's, or one that most of AMPL's solvers have.
func isForeign(key string) bool {
	return slices.Contains(strings.Fields(foreignKeys), key) ||
		slices.ContainsFunc(strings.Fields(foreignFamilies), func(prefix string) bool { return strings.HasPrefix(key, prefix) })
}

const foreignFamilies = `
acceptable_ adaptive_mu_ derivative_test expect_infeasible_problem limited_memory_ ma27_ ma28_ ma57_ ma77_ ma86_ ma97_
mumps_ nlp_scaling_ pardiso_ pardisomkl_ quality_function_ resto. resto_ spral_ warm_start_ watchdog_ wsmp_`

const foreignKeys = `
accept_after_max_steps accept_every_trial_step alpha_for_y alpha_for_y_tol alpha_min_frac alpha_red_factor
barrier_tol_factor bound_frac bound_mult_init_method bound_mult_init_val bound_mult_reset_threshold bound_push
bound_relax_factor check_derivatives_for_naninf compl_inf_tol constr_mult_init_max constr_mult_reset_threshold
constr_viol_tol constraint_violation_norm_type corrector_compl_avrg_red_fact corrector_type delta
dependency_detection_with_rhs dependency_detector diverging_iterates_tol dual_inf_tol eta_phi
evaluate_orig_obj_at_resto_trial fast_step_computation file_append file_print_level filter_margin_fact filter_max_margin
filter_reset_trigger findiff_perturbation first_hessian_perturbation fixed_mu_oracle fixed_variable_treatment
grad_f_constant gradient_approximation halt_on_ampl_error hessian_approximation hessian_approximation_space
hessian_constant honor_original_bounds hsllib inf_pr_output jac_c_constant jac_d_constant jacobian_approximation
jacobian_regularization_exponent jacobian_regularization_value kappa_d kappa_sigma kappa_soc least_square_init_duals
least_square_init_primal line_search_method linear_scaling_on_demand linear_solver linear_system_scaling magic_steps
max_cpu_time max_filter_resets max_hessian_perturbation max_refinement_steps max_resto_iter max_soc max_soft_resto_iters
max_wall_time maxit mehrotra_algorithm min_hessian_perturbation min_refinement_steps mu_allow_fast_monotone_decrease
mu_init mu_linear_decrease_factor mu_max mu_max_fact mu_min mu_oracle mu_strategy mu_superlinear_decrease_power
mu_target neg_curv_test_reg neg_curv_test_tol nlp_lower_bound_inf nlp_upper_bound_inf nu_inc nu_init
num_linear_variables obj_max_inc obj_scaling_factor objno option_file_name outlev output_file pardisolib
perturb_always_cd perturb_dec_fact perturb_inc_fact perturb_inc_fact_first point_perturbation_radius
print_advanced_options print_frequency_iter print_frequency_time print_info_string print_level
print_options_documentation print_options_latex_mode print_options_mode print_timing_statistics print_user_options
recalc_y recalc_y_feas_tol replace_bounds required_infeasibility_reduction residual_improvement_factor
residual_ratio_max residual_ratio_singular rho s_max s_phi s_theta sb sigma_max sigma_min skip_corr_if_neg_curv
skip_corr_in_monotone_mode skip_finalize_solution_call slack_bound_frac slack_bound_push slack_move soc_method
soft_resto_pderror_reduction_factor start_with_resto suppress_all_output tau_min theta_max_fact timelim timelimit timing
timing_statistics tiny_step_tol tiny_step_y_tol version wantsol`
